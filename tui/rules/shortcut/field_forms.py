"""The form of a single field: its text without the parts that no field check can tell apart."""

import re
from collections.abc import Callable
from functools import partial

from tui.marc.script_links import NONFILING_INDICATORS
from tui.rules.shortcut.form import Covered

COVERED: Covered = {
    "whole_record.agreement._check_translation": 1,
    "whole_record.czech_practice._check_konspekt": 1,
    "whole_record.czech_practice._check_udc": 1,
    "whole_record.isbd._check_marks": 1,
    "whole_record.links._check_addresses": 1,
    "whole_record.links._check_relators": 1,
    "whole_record.listed_codes._check_subfields": 5,
    "whole_record.rda_types._check_type": 2,
    "whole_record.shapes._check_shape": 6,
    "whole_record.sources._check_source": 2,
    "whole_record.text._check_text": 2,
    "whole_record.titles._check_count": 1,
}

FieldForm = Callable[[str], str]
"""Takes the text of a field in an outline."""

_GAP = "\x1e"
"""Stands for what is left out. No field has it in its text."""
_ODD = r"\x00-\x1f\x7f-\x9f\ufffd"
_TEXT = rf"[^\s{_ODD}][^{_ODD}]*(?<!\s)"
_WORD_AFTER_ARTICLE = re.compile(r"[ ']\w")


def _without(pattern: str) -> FieldForm:
    return partial(re.compile(pattern).sub, _GAP)


whole: FieldForm = str
shape = _without(rf"(?<=\x1f[^4]){_TEXT}")
"""Leaves the indicators, codes and relator codes, outer spaces, and text from a control on."""
_with_marks = _without(rf"(?<=\x1f[^4])[\w(\[][^{_ODD}]*(?<=[\w)\]])")
_udc_digits = _without(r"(?<!\x1f)[0-9]+(?:\.[0-9]+)*")


def _udc(text: str) -> str:
    return text[:2] + _udc_digits(text[2:])


def _title(indicator: int, form: FieldForm, text: str) -> str:
    """All the text, unless the title is filed from its start or from the start of a word."""
    if "1" <= text[indicator] <= "8":
        title, skipped = text.partition("\x1fa")[2].partition("\x1f")[0], int(text[indicator])
        if not _WORD_AFTER_ARTICLE.match(title, skipped - 1):
            return text
    return form(text)


FORMS: dict[str, FieldForm] = {
    **dict.fromkeys(("041", "043", "044", "072", "336", "337", "338"), whole),
    **dict.fromkeys(("260", "264", "300"), _with_marks),
    **{tag: partial(_title, at, shape) for tag, at in NONFILING_INDICATORS.items()},
    "010": _without(rf"(?<=\x1f[^4]) *+{_TEXT}"),
    "040": _without(rf"(?<=\x1f[^4b]){_TEXT}"),
    "080": _udc,
    "245": partial(_title, 1, _with_marks),
    "856": _without(rf"(?<=\x1f[^4u]){_TEXT}|(?<=\x1fu)https?://[^\s{_ODD}]*"),
}
"""By tag. Any other field's form is its `shape`."""
