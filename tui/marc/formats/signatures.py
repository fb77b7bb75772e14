"""What the start of a file looks like in each format."""

import re
from itertools import islice

from tui.marc.formats.aleph import AlephSequential
from tui.marc.formats.arl import Arl
from tui.marc.formats.base import Format
from tui.marc.formats.iso2709 import Iso2709
from tui.marc.formats.line_marc import LineMarc
from tui.marc.formats.lines import LINE_START
from tui.marc.formats.marc_json import MarcJson
from tui.marc.formats.marcxml import MarcXml, OaiMarc
from tui.marc.formats.mrk import MarcEdit
from tui.marc.formats.read_only.isis import LEADER, Isis
from tui.marc.formats.read_only.tagged_json import TaggedJson
from tui.marc.formats.read_only.underscores import MicroLif, PerlListing
from tui.marc.formats.read_only.xml_in_string import PACKED_FIELD, XmlInJson, XmlInXml
from tui.marc.formats.xml_structure import MARC_ELEMENT

_XML = rb"(?s)\A\s*(?=<).*?"
_BEFORE_MARC = rb"\A(?:[^<]++|(?!%s)<)*?" % MARC_ELEMENT.pattern
_EARLY_LINE = rb"\A(?:[^\r\n]*+[\r\n]){0,40}?"
_TAG_KEY = rb'[^{}\[\]]{0,200}?"\W?tag"\s*:\s*'
# The first that matches decides.
_SIGNATURES: tuple[tuple[bytes, type[Format]], ...] = (
    (rb"\A\s*(?=<)(?:[^<]*+<)+?(?:[\w.-]+:)?(?:fix|var)field\s", OaiMarc),
    (_BEFORE_MARC + rb"<!\[CDATA\[[^\]]{0,1000}?" + MARC_ELEMENT.pattern, XmlInXml),
    (_XML + MARC_ELEMENT.pattern, MarcXml),
    (_XML + PACKED_FIELD, XmlInXml),
    (rb'"(?:control|data)?[fF]ields?"\s*:\s*\[?\s*(?:\{%s|\[\s*)"\d{3}"' % _TAG_KEY, TaggedJson),
    (rb'"fields"\s*:\s*\[\s*\{\s*"\w{3}"', MarcJson),
    (rb'(?s)\A\s*(?:"|[\[{]\s*["{\[]).*?' + PACKED_FIELD, XmlInJson),
    (LINE_START + rb"\d{9} \w{3}.. \w (?:\$\$|.{24}|[A-Z]{2}\s)", AlephSequential),
    (LINE_START + rb"=(?:LDR  ?.{10}|00\d  |\d{3}  ..\$)", MarcEdit),
    (rb"# @id .*[\r\n]+000    ", Arl),
    (rb"\x1f(?<=[\r\n]\d{3} [ -~]{2} \x1f)[a-z\d]", Arl),
    (rb"LDR[\d ]{5}[^\r\n]{0,30}\^\s+\d{3}", MicroLif),
    (rb"LDR .{24}\s+(?:00\d {5}.*[\r\n]+){0,20}\d{3} .. _\w", PerlListing),
    (_EARLY_LINE + rb"%s(?:\w{56} *[\r\n]|(?:\w{3}\d{9})++#[^\x1e]*+\Z)" % LEADER, Isis),
    (LINE_START + rb"(?:LEADER .{20}|[0-9]{3} [\d #\\_]{2} ?\$[a-z\d])", LineMarc),
    (LINE_START + rb"\d{5}[a-z]{2}.{17}[\r\n]+00\d ", LineMarc),
    (rb"\d{9}\x1e[^\x1d]{0,9999}?[\x1e\x1f]|\A\d{5}[a-z]{2}.{5}\d{5}.{7}\d{12}", Iso2709),
    # A download may start with a server's headers or warnings.
    (PACKED_FIELD + rb' tag=\\"', XmlInJson),
    (MARC_ELEMENT.pattern + rb"tag=", MarcXml),
    (PACKED_FIELD + rb" tag=", XmlInXml),
)
# What to look for past a long envelope or preamble. Plain bytes are found fast.
_XML_LANDMARKS = (b"leader", b"controlfield", b"datafield", b"fixfield", b"varfield")
_TEXT_LANDMARKS = (b'"fields"', b"=LDR ", b" LDR ", b"LEADER ", b"\n001 ", b"\n245 ")
_ANY_FIELD = MARC_ELEMENT.pattern + b"|" + PACKED_FIELD
_AROUND_LANDMARK = 400
_LANDMARKS_TRIED = 50


def format_of(head: bytes) -> type[Format] | None:
    return next((kind for pattern, kind in _SIGNATURES if re.search(pattern, head)), None)


def format_after_preamble(stretch: bytes, is_xml: bool) -> type[Format] | None:
    """The format of the records in a later stretch of a file whose start shows none."""
    if is_xml:
        if not any(landmark in stretch for landmark in _XML_LANDMARKS):
            return None
        return format_of(b"<" + stretch) if re.search(_ANY_FIELD, stretch) else None
    for landmark in _TEXT_LANDMARKS + _XML_LANDMARKS:
        for found in islice(re.finditer(re.escape(landmark), stretch), _LANDMARKS_TRIED):
            start = max(found.start() - _AROUND_LANDMARK, 0)
            if kind := format_of(b"." + stretch[start : found.end() + _AROUND_LANDMARK]):
                return kind
    return None
