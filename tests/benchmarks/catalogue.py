"""A made-up Czech bibliography of any size, written without the product's own writers.

The records follow RDA, have about 25 fields and 1.2 kB, and each has its own ISBN. A third are in
a series, and one in twenty has a fault.
"""

import random
import re
import unicodedata

from stdnum import ean

KINDS = ("usual", "flagged", "shared")
"""One record in twenty has a fault; every record has; or all have the same ISBN."""
FAULTS = ("isbn-check-digit", "isbn-hyphens", "qualifier-term", "price-punctuation")
FAULT_EVERY = 20
FIRST_FAULT = 6
MOST_RECORDS = 1_500_000

_WORDS = re.findall(
    r"\w+",
    "dějiny řeka město příběh kůň zahrada světlo válka píseň cesta hvězda moře stín čas život "
    "údolí šťastný žlutý zámek dopis ptáci hory kámen vítr léto sníh věž ticho klíč paměť",
)
_SURNAMES = ("Novák", "Dvořák", "Černý", "Procházka", "Kučera", "Veselý", "Němec", "Růžička")
_FORENAMES = ("Jiří", "Jan", "Petr", "Tomáš", "Lukáš", "Zdeněk", "František", "Václav", "Ondřej")
_BINDINGS = ("vázáno", "brožováno", "brožováno", "kroužková vazba")
_MARC8_MARKS = {0x301: 0xE2, 0x30C: 0xE9, 0x30A: 0xEA}


def identifier_of(number):
    return f"nkc{number:010}"


def national_number_of(number):
    return f"cnb{number:09}"


def isbn_of(number):
    """A thousand titles a publisher, from the range 978-80-7000 to 978-80-8499."""
    block, title = divmod(number, 1000)
    start = f"978-80-{7000 + block}-{title:03}"
    return f"{start}-{ean.calc_check_digit(start.replace('-', ''))}"


def fault_of(number, kind="usual"):
    """The code of the finding planted in this record, if any."""
    if kind == "flagged":
        return FAULTS[number % len(FAULTS)]
    if kind == "usual" and number % FAULT_EVERY == FIRST_FAULT:
        return FAULTS[number // FAULT_EVERY % len(FAULTS)]
    return None


def write_catalogue(path, count, form="utf-8", kind="usual"):
    """`form` is `utf-8` or `marc-8`, both in ISO 2709, or `xml`."""
    chance = random.Random(count)
    with path.open("wb") as out:
        if form == "xml":
            out.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
            out.write(b'<collection xmlns="http://www.loc.gov/MARC21/slim">\n')
        for number in range(count):
            fields = _fields(number, kind, chance)
            out.write(_as_xml(fields) if form == "xml" else _as_iso2709(fields, form))
        if form == "xml":
            out.write(b"</collection>\n")
    return path


def _number_field(number, kind, chance):
    fault = fault_of(number, kind)
    isbn = isbn_of(0 if kind == "shared" else number)
    if fault == "isbn-check-digit":
        isbn = isbn[:-1] + str((int(isbn[-1]) + 1) % 10)
    elif fault == "isbn-hyphens":
        isbn = isbn.replace("-", "")
    binding = "brozovano" if fault == "qualifier-term" else chance.choice(_BINDINGS)
    colon = "" if fault == "price-punctuation" else " :"
    return f"  $a{isbn}$q({binding}){colon}$cKč {chance.randrange(99, 900)},00"


def _fields(number, kind, chance):
    words = chance.choices(_WORDS, k=36)
    surname, forename = chance.choice(_SURNAMES), chance.choice(_FORENAMES)
    year, born = chance.randrange(2016, 2026), chance.randrange(1930, 1995)
    publisher = f"{_WORDS[number // 1000 % len(_WORDS)].title()} {number // 1000}"
    title, subtitle = " ".join(words[:3]).capitalize(), " ".join(words[3:7])
    fields = [
        ("001", identifier_of(number)),
        ("003", "CZ PrNK"),
        ("005", f"{year}0314101500.0"),
        ("007", "ta"),
        ("008", f"{year % 100}0314s{year}    xr a   e      000 0 cze  "),
        ("015", f"  $a{national_number_of(number)}"),
        ("020", _number_field(number, kind, chance)),
        ("035", f"  $a(OCoLC){1_000_000_000 + number}"),
        ("040", "  $aABA001$bcze$erda"),
        ("072", " 7$a821.162.3-3$xČeská próza$2Konspekt$925"),
        ("080", "  $a821.162.3-31$2MRF"),
        ("100", f"1 $a{surname}, {forename},$d{born}-$7jk{number % 90000:08}$4aut"),
        ("245", f"10$a{title} :$b{subtitle} /$c{forename} {surname}"),
        ("250", "  $aVydání první"),
        ("264", f" 1$aPraha :$b{publisher},$c{year}"),
        ("300", f"  $a{chance.randrange(48, 700)} stran :$bilustrace ;$c21 cm"),
        ("336", "  $atext$btxt$2rdacontent"),
        ("337", "  $abez média$bn$2rdamedia"),
        ("338", "  $asvazek$bnc$2rdacarrier"),
        ("500", f"  $a{' '.join(words[7:14]).capitalize()}"),
        ("520", f"2 $a{' '.join(words[16:]).capitalize()}."),
        ("650", f"07$a{words[14]}$7ph{number % 7000:06}$2czenas"),
        ("655", " 7$ačeské romány$7fd133974$2czenas"),
        ("910", "  $aABA001"),
        ("998", f"  $a{number:09}"),
    ]
    if number % 3 == 0:
        series = f"{words[15].capitalize()} a {words[14]}"
        fields.insert(-6, ("490", f"1 $a{series} ;$vsvazek {number % 200 + 1}"))
        fields.insert(-2, ("830", f" 0$a{series}"))
    return fields


def _as_iso2709(fields, encoding):
    text = "".join(f"{value}\x1e" for _tag, value in fields).replace("$", "\x1f")
    data = text.encode() if encoding == "utf-8" else _as_marc8(text)
    directory, offset = [], 0
    for (tag, _value), piece in zip(fields, data.split(b"\x1e"), strict=False):
        directory.append(f"{tag}{len(piece) + 1:04}{offset:05}")
        offset += len(piece) + 1
    base = 25 + 12 * len(fields)
    coding = "a" if encoding == "utf-8" else " "
    leader = f"{base + len(data) + 1:05}nam {coding}22{base:05} i 4500"
    return f"{leader}{''.join(directory)}\x1e".encode() + data + b"\x1d"


def _as_marc8(text):
    """MARC-8 puts a diacritic before its letter."""
    swapped = re.sub("(.)([\u0300-\u036f])", r"\2\1", unicodedata.normalize("NFD", text))
    return swapped.translate(_MARC8_MARKS).encode("latin-1")


def _as_xml(fields):
    lines = ["<record>", "  <leader>00000nam a2200000 i 4500</leader>"]
    for tag, value in fields:
        if tag < "010":
            lines.append(f'  <controlfield tag="{tag}">{value}</controlfield>')
            continue
        lines.append(f'  <datafield tag="{tag}" ind1="{value[0]}" ind2="{value[1]}">')
        for part in value.split("$")[1:]:
            lines.append(f'    <subfield code="{part[0]}">{part[1:]}</subfield>')
        lines.append("  </datafield>")
    return "\n".join([*lines, "</record>\n"]).encode()
