"""The words of the field guide. Fields 020, 022, 490 and 8XX are described in full."""

from tui.translations import N_

FIELD_NAMES = {
    "001": N_("Control number"),
    "003": N_("Source of the control number"),
    "005": N_("Date of the last change"),
    "007": N_("Coded physical description"),
    "008": N_("Coded general information"),
    "015": N_("National bibliography number"),
    "020": "ISBN",
    "022": "ISSN",
    "024": N_("Other standard number"),
    "035": N_("System control number"),
    "040": N_("Cataloguing source"),
    "041": N_("Language code"),
    "072": N_("Subject category"),
    "080": N_("UDC number"),
    "100": N_("Main entry: person"),
    "110": N_("Main entry: corporate body"),
    "111": N_("Main entry: meeting"),
    "240": N_("Uniform title"),
    "245": N_("Title and responsibility"),
    "246": N_("Variant title"),
    "250": N_("Edition"),
    "260": N_("Publication, before RDA"),
    "264": N_("Publication"),
    "300": N_("Physical description"),
    "310": N_("Frequency"),
    "336": N_("Content type"),
    "337": N_("Media type"),
    "338": N_("Carrier type"),
    "440": N_("Series (obsolete)"),
    "490": N_("Series statement"),
    "500": N_("General note"),
    "504": N_("Bibliography note"),
    "505": N_("Contents"),
    "520": N_("Summary"),
    "600": N_("Subject: person"),
    "650": N_("Subject: topic"),
    "651": N_("Subject: place"),
    "655": N_("Genre or form"),
    "700": N_("Added entry: person"),
    "710": N_("Added entry: corporate body"),
    "765": N_("Original of a translation"),
    "775": N_("Other edition"),
    "776": N_("Other physical form"),
    "800": N_("Series entry: person"),
    "810": N_("Series entry: corporate body"),
    "811": N_("Series entry: meeting"),
    "830": N_("Series entry: title"),
    "856": N_("Electronic location"),
    "910": N_("Holdings for the union catalogue"),
}

_UNDER_NAME = N_("The heading of a series that is the work of one person, body or meeting.")
FIELD_HELP = {
    "020": N_("One field for each ISBN, that of a set first. It may hold only binding or price."),
    "022": N_("The ISSN of the serial itself. The ISSN of a series goes in 490 $x."),
    "490": N_("The series as the book gives it. Its heading goes in 800, 810, 811 or 830."),
    "800": _UNDER_NAME,
    "810": _UNDER_NAME,
    "811": _UNDER_NAME,
    "830": N_("The heading that gathers a series. It may differ from the wording in 490."),
}

_TITLE = N_("Title")
_NUMBERING = N_("Numbering")
_AUTHORITY = N_("Authority number")
_MATERIALS = N_("Materials specified")
_INCORRECT_ISSN = N_("Incorrect ISSN")
_CANCELLED_ISSN = N_("Cancelled ISSN")
_NAME = N_("Name")
_ROLE = {"4": N_("Role code"), "7": _AUTHORITY}
_LINKS = {"6": N_("Link to another script"), "8": N_("Field link")}
_PARTS = {"n": N_("Number of part"), "p": N_("Name of part")}
_PERSON = {"a": _NAME, "q": N_("Fuller form of name"), "c": N_("Titles"), "d": N_("Dates")}
_BODY = {"a": _NAME, "b": N_("Subordinate unit")}
_MEETING = {"a": _NAME, "d": N_("Date"), "c": N_("Place")}
_IMPRINT = {"a": N_("Place"), "b": N_("Publisher"), "c": N_("Date")}
_SERIES = {**_PARTS, "x": "ISSN", "v": _NUMBERING, "7": _AUTHORITY}
_TERM = {"a": N_("Term"), "7": _AUTHORITY, "2": N_("Source of the term")}
_TYPE = {"a": N_("Term"), "b": N_("Code"), "2": N_("Source of the term")}
_RELATED = {"t": _TITLE, "x": "ISSN", "z": "ISBN"}
_NOTE = {"a": N_("Note")}

SUBFIELD_NAMES: dict[str, dict[str, str]] = {
    "015": {"a": N_("Number"), "z": N_("Cancelled number")},
    "020": {
        "a": "ISBN",
        "q": N_("Qualifier"),
        "z": N_("Cancelled or invalid ISBN"),
        "c": N_("Price or availability"),
        **_LINKS,
    },
    "022": {"a": "ISSN", "l": "ISSN-L", "y": _INCORRECT_ISSN, "z": _CANCELLED_ISSN, **_LINKS},
    "024": {"a": N_("Number"), "q": N_("Qualifier"), "z": N_("Cancelled number")},
    "035": {"a": N_("Number"), "z": N_("Cancelled number")},
    "040": {
        "a": N_("Original cataloguing agency"),
        "b": N_("Language of cataloguing"),
        "d": N_("Modifying agency"),
        "e": N_("Description rules"),
    },
    "100": _PERSON | _ROLE,
    "110": _BODY | _ROLE,
    "111": _MEETING | _ROLE,
    "245": {"a": _TITLE, "b": N_("Other title information"), **_PARTS, "c": N_("Responsibility")},
    "246": {"a": _TITLE, **_PARTS},
    "250": {"a": N_("Edition")},
    "260": _IMPRINT,
    "264": _IMPRINT,
    "300": {"a": N_("Extent"), "b": N_("Other physical details"), "c": N_("Dimensions")},
    "336": _TYPE,
    "337": _TYPE,
    "338": _TYPE,
    "490": {
        "a": N_("Series title"),
        "x": "ISSN",
        "v": _NUMBERING,
        "y": _INCORRECT_ISSN,
        "z": _CANCELLED_ISSN,
        "3": _MATERIALS,
        "l": N_("Library of Congress call number"),
        "7": N_("Data provenance"),
        **_LINKS,
    },
    "500": _NOTE,
    "504": _NOTE,
    "505": _NOTE,
    "520": _NOTE,
    "600": _PERSON | {"7": _AUTHORITY},
    "650": _TERM,
    "651": _TERM,
    "655": _TERM,
    "700": _PERSON | _ROLE,
    "710": _BODY | _ROLE,
    "765": _RELATED,
    "775": _RELATED,
    "776": _RELATED,
    "800": _PERSON | {"t": _TITLE} | _SERIES,
    "810": _BODY | {"t": _TITLE} | _SERIES,
    "811": _MEETING | {"t": _TITLE} | _SERIES,
    "830": {"a": _TITLE} | _SERIES,
    "856": {"u": "URL", "y": N_("Link text")},
}

_ISSN_HELP = N_("Eight characters with a hyphen in the middle, without the initials ISSN.")
_INCORRECT_HELP = N_("An ISSN that is printed on the item but is not the right one.")
_CANCELLED_HELP = N_("An ISSN that was assigned and later withdrawn.")
SUBFIELD_HELP = {
    ("020", "a"): N_("The valid ISBN alone. Books from 2007 on have 13 digits."),
    ("020", "q"): N_("What the number is for: volume, publisher, then binding or file format."),
    ("020", "z"): N_("A misprinted or cancelled ISBN, exactly as the book gives it."),
    ("020", "c"): N_("The price printed in the book, not the price paid. It comes last."),
    ("022", "a"): _ISSN_HELP,
    ("022", "y"): _INCORRECT_HELP,
    ("022", "z"): _CANCELLED_HELP,
    ("490", "a"): N_("The title as printed. A further $a is a subseries or a parallel title."),
    ("490", "v"): N_("The number with its caption as printed. Words become Arabic numerals."),
    ("490", "x"): _ISSN_HELP,
    ("490", "y"): _INCORRECT_HELP,
    ("490", "z"): _CANCELLED_HELP,
    ("490", "3"): N_("The volumes or years that belong to the series. It comes first."),
    ("830", "a"): N_("The established title, with the publisher in brackets if it is not unique."),
    **{
        (tag, code): text
        for tag in ("800", "810", "811", "830")
        for code, text in (
            ("p", N_("The title of a subseries.")),
            ("v", N_("The number in the series. Czech practice gives it in 490 only.")),
            ("x", _ISSN_HELP),
        )
    },
}

_UNDEFINED = {" ": N_("Undefined")}
_NONFILING = {"0": N_("File from the first character")} | dict.fromkeys(
    "123456789", N_("Characters to skip in filing: {count}")
)
_PERSONAL = ({"1": N_("Surname first"), "0": N_("Forename"), "3": N_("Family name")}, _UNDEFINED)
_CORPORATE = (
    {"2": N_("Name in direct order"), "1": N_("Jurisdiction"), "0": N_("Inverted name")},
    _UNDEFINED,
)
_THESAURUS = {
    "7": N_("Source given in $2"),
    "0": N_("Library of Congress Subject Headings"),
    "4": N_("Source not given"),
}

# The usual value comes first, and a new field gets it.
INDICATORS: dict[str, tuple[dict[str, str], dict[str, str]]] = {
    "020": (_UNDEFINED, _UNDEFINED),
    "022": (
        {
            " ": N_("Level of interest not given"),
            "0": N_("Of international interest"),
            "1": N_("Not of international interest"),
        },
        _UNDEFINED,
    ),
    "100": _PERSONAL,
    "110": _CORPORATE,
    "111": _CORPORATE,
    "245": ({"1": N_("Title added entry"), "0": N_("No title added entry")}, _NONFILING),
    "264": (
        {" ": N_("First or only"), "2": N_("Intervening"), "3": N_("Current or latest")},
        {
            "1": N_("Publication"),
            "0": N_("Production"),
            "2": N_("Distribution"),
            "3": N_("Manufacture"),
            "4": N_("Copyright date"),
        },
    ),
    "490": ({"0": N_("No series entry"), "1": N_("Series entry in 800-830")}, _UNDEFINED),
    "600": (_PERSONAL[0], _THESAURUS),
    "650": ({}, _THESAURUS),
    "651": (_UNDEFINED, _THESAURUS),
    "655": ({}, _THESAURUS),
    "700": (_PERSONAL[0], {}),
    "710": (_CORPORATE[0], {}),
    "800": _PERSONAL,
    "810": _CORPORATE,
    "811": _CORPORATE,
    "830": (_UNDEFINED, _NONFILING),
}
