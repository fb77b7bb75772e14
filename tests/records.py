"""Records and files for tests, written without the product's own writers."""

import pymarc

from tui.marc.notation import read_field
from tui.marc.record import Record

SOURCES = {
    "rda": "040 ## $aABA001$bcze$erda",
    "aacr2": "040 ## $aABA001$bcze",
    "english": "040 ## $aDLC$beng",
    "english-rda": "040 ## $aDLC$beng$erda",
}


def make_record(*lines, record="rda", year=2019, level="m", form=None, identifier="t1"):
    """A record with these fields, and a 001, 008, 040 and 245 unless they are among them."""
    form = form or ("i" if record.endswith("rda") else "a")
    place, language = ("xxu", "eng") if record.startswith("english") else ("xr ", "cze")
    usual = [
        f"001 {identifier}",
        f"008 190101s{year}    {place}           000 0 {language}  ",
        SOURCES[record],
        "245 00 $aZkušební kniha",
    ]
    given = {line[:3] for line in lines}
    every = [*lines, *(line for line in usual if line[:3] not in given)]
    fields = sorted(map(read_field, every), key=lambda field: field.tag)
    return Record(f"00000na{level} a2200000 {form} 4500", tuple(fields))


def as_iso2709(*records):
    """UTF-8 ISO 2709, as pymarc writes it."""
    return b"".join(_as_pymarc(record).as_marc() for record in records)


def _as_pymarc(record):
    written = pymarc.Record(leader=record.leader, force_utf8=True)
    for field in record.fields:
        if field.data is not None:
            written.add_field(pymarc.Field(field.tag, data=field.data))
        else:
            subfields = [pymarc.Subfield(*subfield) for subfield in field.subfields]
            written.add_field(pymarc.Field(field.tag, list(field.indicators), subfields))
    return written


def read_back(path):
    """Each record of an ISO 2709 file as lines in field notation, as pymarc reads it."""
    with path.open("rb") as stream:
        return [[_line(field) for field in record.fields] for record in pymarc.MARCReader(stream)]


def _line(field):
    if field.is_control_field():
        return f"{field.tag} {field.data}"
    indicators = "".join(field.indicators).replace(" ", "#")
    return f"{field.tag} {indicators} " + "".join(f"${c}{v}" for c, v in field.subfields)
