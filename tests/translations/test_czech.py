import gettext
import io
import re

import pytest

from tests.translations.catalogue import COMPILED, compiled, czech, messages_in_code
from tui.translations import _, grouped, ngettext, set_language

PLACEHOLDER = re.compile(r"\{[^{}]*\}|%\(\w+\)[sr]|%[sr]")


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def test_every_message_is_translated_and_none_is_left_over():
    catalogue = czech()
    translated = {m.id for m in catalogue if m.id and all(forms(m.string)) and not m.fuzzy}
    assert translated == {message.id for message in messages_in_code() if message.id}


def test_translations_keep_their_placeholders_and_have_three_plurals():
    for message in filter(lambda message: message.id, czech()):
        wanted = set(PLACEHOLDER.findall(forms(message.id)[-1]))
        assert len(forms(message.string)) == (3 if message.pluralizable else 1), message.id
        for form in forms(message.string):
            assert set(PLACEHOLDER.findall(form)) == wanted, message.id


def test_the_compiled_catalogue_is_not_stale():
    def entries(content):
        return {k: v for k, v in gettext.GNUTranslations(io.BytesIO(content))._catalog.items() if k}

    assert entries(COMPILED.read_bytes()) == entries(compiled(czech()))


@pytest.mark.parametrize(
    ("count", "expected"),
    [(1, "1 záznam"), (3, "3 záznamy"), (0, "0 záznamů"), (1204, "1 204 záznamů")],
)
def test_czech_plurals(count, expected):
    set_language("cs")
    message = ngettext("{count} record", "{count} records", count)
    assert message.format(count=grouped(count)) == expected


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({"LC_ALL": "cs_CZ.UTF-8"}, "cs"),
        ({"LC_ALL": "de_DE.UTF-8"}, "en"),
        ({"LANGUAGE": "sk:cs"}, "cs"),
    ],
)
def test_the_locale_chooses_the_language(monkeypatch, variables, expected):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    set_language("auto")
    assert _("Help") == {"cs": "Nápověda", "en": "Help"}[expected]
