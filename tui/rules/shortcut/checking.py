"""The way into the shortcut: which records may take it, and with which profile's memory."""

import re
from collections import defaultdict
from collections.abc import Hashable, Mapping

from tui.marc.outline import Outline
from tui.marc.record import Record
from tui.practice.profile import BIBLIOGRAPHIC_TYPES, PROFILE_TAGS
from tui.rules.engine.limits import LIMITED_TAGS, MOST_CHARACTERS, MOST_SUBFIELDS
from tui.rules.engine.profile_checks import ProfileChecks
from tui.rules.rule_set import RuleSet
from tui.rules.shortcut.memory import Faulty, Memory

MOST_BYTES = 20_000_000
"""Once about this much is remembered, it is all forgotten and learned anew."""
_BYTES_PER_KEY = 300
# These have no bearing on the profile, and differ in most records of a shared catalogue.
_MODIFYING_AGENCY = re.compile(r"\x1fd[^\x1e\x1f]*")


class Shortcut:
    """Finds what `RuleSet.check` finds without a file index. Its findings are not for fixing."""

    def __init__(self, rule_set: RuleSet) -> None:
        self.rule_set = rule_set
        self._limited_tags = (*LIMITED_TAGS, rule_set.settings.issue_field.tag)
        self._by_source: dict[Hashable, Memory] = {}
        self._by_checks: dict[ProfileChecks, Memory] = {}
        self._bytes = 0

    def check(self, reads: Mapping[int, Outline | Record]) -> dict[int, Faulty]:
        """Check what `Format.outline` gives, by record number. Clean records are left out.

        Taking each step for many records in a row is quicker, so give it some dozens at once.
        """
        usual: defaultdict[Memory, dict[int, Outline]] = defaultdict(dict)
        faulty: dict[int, Faulty] = {}
        for number, read in reads.items():
            if isinstance(read, Outline) and self._is_usual(read):
                usual[self._memory_for(read)][number] = read
                continue
            record = read.record() if isinstance(read, Outline) else read
            if found := self.rule_set.check(record):
                faulty[number] = record, found
        for memory, outlines in usual.items():
            faulty.update(memory.check(outlines))
        return faulty

    def _is_usual(self, outline: Outline) -> bool:
        """Whether the record is bibliographic, and far from any limit."""
        by_tag = outline.by_tag
        text = "".join(filter(None, map(by_tag.get, self._limited_tags)))
        if len(text) > MOST_CHARACTERS or text.count("\x1f") > MOST_SUBFIELDS:
            return False
        return outline.leader[6] in BIBLIOGRAPHIC_TYPES and "245" in by_tag

    def _memory_for(self, outline: Outline) -> Memory:
        leader, text_of = outline.leader, outline.by_tag.get
        source = text_of("040")
        if source and "\x1fd" in source:
            source = _MODIFYING_AGENCY.sub("", source)
        key = source, text_of("003"), leader[5:8], leader[17:19]
        if memory := self._by_source.get(key):
            return memory
        deciding = outline.record(("003", "040") if source else PROFILE_TAGS)
        checks = self.rule_set.checks_for(deciding)
        memory = self._by_checks.get(checks) or Memory(checks, self._count)
        self._by_checks[checks] = memory
        if source:  # Without a 040, other fields decide the profile.
            self._by_source[key] = memory
            self._count(key)
        return memory

    def _count(self, key: Hashable) -> None:
        """Allow for one more key in memory."""
        self._bytes += _BYTES_PER_KEY + len(repr(key))
        if self._bytes > MOST_BYTES:
            self._by_source.clear()
            self._by_checks.clear()
            self._bytes = 0
