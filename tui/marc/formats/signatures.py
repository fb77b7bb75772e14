"""What the start of a file looks like in each format."""

import re

from tui.marc.formats.aleph import AlephSequential
from tui.marc.formats.base import Format
from tui.marc.formats.iso2709 import Iso2709
from tui.marc.formats.line_marc import LineMarc
from tui.marc.formats.lines import LINE_START
from tui.marc.formats.marc_json import MarcJson
from tui.marc.formats.marcxml import MarcXml, OaiMarc
from tui.marc.formats.mrk import MarcEdit
from tui.marc.formats.xml_structure import MARC_ELEMENT

_XML = rb"(?s)\A\s*(?=<).*?"
# The first that matches decides.
_SIGNATURES: tuple[tuple[bytes, type[Format]], ...] = (
    (_XML + rb"<(?:[\w.-]+:)?(?:fix|var)field\s", OaiMarc),
    (_XML + MARC_ELEMENT.pattern, MarcXml),
    (rb'"fields"\s*:\s*\[\s*\{\s*"\w{3}"', MarcJson),
    (LINE_START + rb"\d{9} \w{3}.. \w (?:\$\$|.{24}|[A-Z]{2}\s)", AlephSequential),
    (LINE_START + rb"=(?:LDR  ?.{10}|00\d  |\d{3}  ..\$)", MarcEdit),
    (LINE_START + rb"(?:LEADER .{20}|[0-9]{3} [\d #\\_]{2} ?\$[a-z\d])", LineMarc),
    (LINE_START + rb"\d{5}[a-z]{2}.{17}[\r\n]+00\d ", LineMarc),
    (rb"\d{9}\x1e[^\x1d]{0,9999}?[\x1e\x1f]|\A\d{5}[a-z]{2}.{5}\d{5}.{7}\d{12}", Iso2709),
    # A download may start with a server's headers or warnings.
    (MARC_ELEMENT.pattern + rb"tag=", MarcXml),
    # A large harvest may start with nothing but deleted records.
    (_XML + rb"<(?:[\w.-]+:)?(?:OAI-PMH|searchRetrieveResponse)[\s>]", MarcXml),
)


def format_of(head: bytes) -> type[Format] | None:
    return next((kind for pattern, kind in _SIGNATURES if re.search(pattern, head)), None)
