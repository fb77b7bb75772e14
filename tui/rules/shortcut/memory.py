"""The forms that have passed the checks of one profile, and running the checks on the others."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence

from tui.marc.outline import Outline
from tui.marc.record import Record
from tui.practice.profile import PROFILE_TAGS
from tui.rules.engine.context import Check, CheckContext, tags_of
from tui.rules.engine.model import Finding, Rule
from tui.rules.engine.profile_checks import ProfileChecks
from tui.rules.shortcut import isbn_series_forms, whole_record_forms
from tui.rules.shortcut.form import Form, is_covered
from tui.rules.shortcut.passed_fields import FieldKey, PassedFields
from tui.rules.structure.records import check_record
from tui.settings import Settings

FORMS = (*isbn_series_forms.FORMS, *whole_record_forms.FORMS)
_NO_FORM = Form(lambda _outline, _config: None, {}, whole_record=True)

Faulty = tuple[Record, list[Finding]]
"""Findings, after the part of the record in which they lie."""


class _Group:
    """The checks that one form covers, and what they have found in each of its keys."""

    def __init__(self, form: Form, checks: dict[int, Check], settings: Settings) -> None:
        """`checks` are by their places in `ProfileChecks.checks`."""
        self.key = form.key
        self.checks = checks
        self.failing: dict[Hashable, Collection[int]] = {}
        """For each key that has been met, the places of the checks that it has not passed."""
        triggers = [tags_of(check.on, settings) for check in checks.values()]
        self.on = frozenset().union(*triggers) if all(triggers) else frozenset()
        reads = (tags_of(check.reads, settings) for check in checks.values())
        self.reads = None if form.whole_record else PROFILE_TAGS.union(*triggers, *reads)

    def learn(self, key: Hashable, broken: set[Rule]) -> None:
        """Note which of the checks that were run for this key reported none of their rules."""
        run = self.failing.get(key, self.checks)
        self.failing[key] = tuple(
            [at for at in run if not broken.isdisjoint(self.checks[at].rules)]
        )


class Memory:
    """What has passed the checks of one profile."""

    def __init__(self, checks: ProfileChecks, on_new_key: Callable[[Hashable], None]) -> None:
        self._on_new_key = on_new_key
        self._checks = checks
        settings, uncovered = checks.config.settings, dict(enumerate(checks.checks))
        self._groups: list[_Group] = []
        for form in FORMS:
            places = [at for at, check in uncovered.items() if is_covered(check, form.covered)]
            if covered := {at: uncovered.pop(at) for at in places}:
                self._groups.append(_Group(form, covered, settings))
        self._groups += (_Group(_NO_FORM, {at: each}, settings) for at, each in uncovered.items())
        self._fields = PassedFields(checks, on_new_key)

    def check(self, outlines: Mapping[int, Outline]) -> Iterator[tuple[int, Faulty]]:
        """Yield the number and the findings of each faulty record."""
        config = self._checks.config
        doubts: defaultdict[int, list[tuple[_Group, Hashable]]] = defaultdict(list)
        for group in self._groups:
            key_of, failing, on = group.key, group.failing.get, group.on
            for number, outline in outlines.items():
                if not on or not outline.by_tag.keys().isdisjoint(on):
                    key = key_of(outline, config)
                    if failing(key, True):
                        doubts[number].append((group, key))
        for number, outline in outlines.items():
            fields = self._fields.unknown(outline) if self._checks.field_checks else ()
            if number in doubts or fields or outline.damage:
                # An earlier one of these records may have passed with the same key meanwhile.
                groups = [pair for pair in doubts[number] if pair[0].failing.get(pair[1], True)]
                if faulty := self._check_and_learn(outline, groups, fields):
                    yield number, faulty

    def _check_and_learn(
        self, outline: Outline, groups: list[tuple[_Group, Hashable]], fields: Sequence[FieldKey]
    ) -> Faulty | None:
        """Run the checks that are in doubt, on the fields that they read."""
        field_tags = {tag for tag, _form in fields}
        tags: set[str] | None = {"001", *field_tags}
        places: list[int] = []
        for group, key in groups:
            places += group.failing.get(key, group.checks)
            tags = None if tags is None or group.reads is None else tags | group.reads
        record = outline.record(None if outline.damage else tags)
        context = CheckContext(record, self._checks.config, None, None)
        if outline.damage:
            check_record(context)
        self._checks.run(context, sorted(places), field_tags)
        findings = context.findings_in_order()
        self._learn(groups, fields, findings)
        return (record, findings) if findings else None

    def _learn(
        self,
        groups: list[tuple[_Group, Hashable]],
        fields: Sequence[FieldKey],
        findings: list[Finding],
    ) -> None:
        broken, faulty = {each.rule for each in findings}, {each.tag for each in findings}
        for group, key in groups:
            if key is not None:
                if key not in group.failing:
                    self._on_new_key(key)
                group.learn(key, broken)
        for tag, form in fields:
            if tag not in faulty:
                self._fields.add(tag, form)
