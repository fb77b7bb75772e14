"""`python -m tests.translations.catalogue` updates cs.po from the code and compiles it."""

import io
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).parents[2] / "tui"
SOURCE = PACKAGE / "translations" / "cs.po"
COMPILED = SOURCE.with_suffix(".mo")


def messages_in_code():
    template = Catalog()
    keywords = {"_": None, "N_": None, "ngettext": (1, 2)}
    for file, _line, message, *_rest in extract_from_dir(PACKAGE, keywords=keywords):
        template.add(message, locations=[(file, None)])
    return template


def czech():
    with SOURCE.open("rb") as stream:
        return read_po(stream, locale="cs")


def compiled(catalogue):
    stream = io.BytesIO()
    write_mo(stream, catalogue)
    return stream.getvalue()


if __name__ == "__main__":
    catalogue = czech()
    catalogue.update(messages_in_code(), no_fuzzy_matching=True, update_creation_date=False)
    with SOURCE.open("wb") as out:
        write_po(out, catalogue, width=100, ignore_obsolete=True, include_lineno=False)
    COMPILED.write_bytes(compiled(czech()))
    missing = [m for m in catalogue if m.id and not all(m.string if m.pluralizable else [m.string])]
    print(f"{len(catalogue)} messages, {len(missing)} untranslated")
