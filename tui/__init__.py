"""marcmend: a terminal editor for MARC 21 records. Every Python module here is internal."""

__version__ = "0.1.0"
