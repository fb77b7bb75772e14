"""Bytes and fields: file formats, encodings and the record index."""
