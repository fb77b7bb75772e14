"""The forms of single fields that have passed the field checks of one profile."""

from collections.abc import Callable, Hashable

from tui.marc.outline import Outline
from tui.rules.engine.profile_checks import ProfileChecks
from tui.rules.shortcut import field_forms
from tui.rules.shortcut.field_forms import FieldForm
from tui.rules.shortcut.form import is_covered

FieldKey = tuple[str, str]
"""The tag and the form of a data field."""


class PassedFields:
    def __init__(self, checks: ProfileChecks, on_new_key: Callable[[Hashable], None]) -> None:
        self._checks = checks
        self._on_new_key = on_new_key
        self._by_tag: dict[str, tuple[FieldForm | None, set[str]]] = {}

    def unknown(self, outline: Outline) -> list[FieldKey]:
        """The fields of this record that have to be checked."""
        unknown, known = [], self._by_tag.get
        for tag, text in zip(outline.tags, outline.texts):  # noqa: B905 (the keyword is slow)
            form_of, passed = known(tag) or self._meet(tag)
            if form_of and (form := form_of(text)) not in passed:
                unknown.append((tag, form))
        return unknown

    def add(self, tag: str, form: str) -> None:
        self._on_new_key(form)
        self._by_tag[tag][1].add(form)

    def _meet(self, tag: str) -> tuple[FieldForm | None, set[str]]:
        self._on_new_key(tag)
        return self._by_tag.setdefault(tag, (self._form_for(tag), set()))

    def _form_for(self, tag: str) -> FieldForm | None:
        """None for a field that no check looks at, such as a local one."""
        if tag == "880":  # Its $6 decides which checks look at it.
            return field_forms.whole
        if not (checks := self._checks.field_checks_for(tag)):
            return None
        if all(is_covered(check, field_forms.COVERED) for check in checks):
            return field_forms.FORMS.get(tag, field_forms.shape)
        return field_forms.whole
