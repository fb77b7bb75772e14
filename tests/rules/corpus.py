"""The records of real files, as the product reads them."""

from tui.errors import UserError
from tui.marc.index import RecordIndex
from tui.marc.source import Source


def raw_records(path):
    """The file's format and the bytes of each record; none if it is not a MARC file."""
    try:
        source = Source.open(path)
    except UserError:
        return None, []
    index = RecordIndex(source)
    index.finish()
    raws = [source.read(*index.span(number)) for number in range(len(index))]
    source.close()
    return source.format, raws


def records_of(path):
    file_format, raws = raw_records(path)
    return [file_format.decode(raw) for raw in raws]
