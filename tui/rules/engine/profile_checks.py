"""The checks that are in force for one profile, and running them on a record."""

from collections.abc import Container, Iterable, Sequence
from functools import lru_cache

from tui.marc.record import is_control_tag
from tui.rules.engine.context import (
    Check,
    CheckContext,
    FieldCheck,
    ProfileConfig,
    tags_of,
)
from tui.schema.fields import governing_tag, schema_for


class ProfileChecks:
    def __init__(
        self, config: ProfileConfig, checks: Sequence[Check], field_checks: Sequence[FieldCheck]
    ) -> None:
        self.config = config
        self.checks = checks
        self.field_checks = field_checks
        self._triggers = [tags_of(check.on, config.settings) for check in checks]
        self.field_checks_for = lru_cache(maxsize=2048)(self._select)
        """The checks of the fields that this tag governs."""

    def run(
        self,
        context: CheckContext,
        places: Iterable[int] | None = None,
        tags: Container[str] | None = None,
    ) -> None:
        """Run the checks that apply to the record, which add their findings to `context`.

        `places` narrows the work to those of `checks`, and `tags` the field checks to those fields.
        """
        if self.field_checks:
            for position, field in enumerate(context.record.fields):
                if field[3] is None and (tags is None or field[0] in tags):
                    for check in self.field_checks_for(governing_tag(field)):
                        check.function(context, position, field)
        checks, triggers, present = self.checks, self._triggers, context.by_tag.keys()
        for at in range(len(checks)) if places is None else places:
            if not triggers[at] or not present.isdisjoint(triggers[at]):
                checks[at].function(context)

    def _select(self, tag: str) -> list[FieldCheck]:
        schema = schema_for(self.config.settings.local, czech=self.config.profile.czech)
        # A control field that is written with subfields is damage, and no rule's.
        if is_control_tag(tag) or schema.field(tag).exempt:
            return []
        return [check for check in self.field_checks if not check.on or tag in check.on]
