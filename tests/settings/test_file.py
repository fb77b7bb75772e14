import unicodedata
from pathlib import Path

import pytest

from tui.errors import UserError
from tui.marc.charsets import canonical_name
from tui.settings import IssueField, Settings, config_folder
from tui.settings.file import Known, load_settings

CODES = ["isbn-hyphens", "isbn-shared", "qualifier-term"]
KNOWN = Known(lambda: CODES, canonical_name)
SAMPLE = Path(__file__).with_name("version-1.toml").read_text(encoding="utf-8")
EXPECTED = Settings(
    profile="cz",
    language="en",
    theme="light",
    keymap="vim",
    encoding="utf-8",
    backup=False,
    update_005=True,
    select=frozenset(CODES),
    ignore=frozenset({"isbn-shared"}),
    severities={"isbn-hyphens": "note"},
    qualifiers={"binding": ("šitá vazba",), "other": ("příloha",)},
    issue_field=IssueField("916", year="r", volume="a", issue="b"),
)


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "config.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_settings(path, KNOWN)

    return load


@pytest.mark.parametrize(
    "content",
    [
        SAMPLE,
        SAMPLE.encode("utf-8-sig"),
        SAMPLE.encode("utf-16"),
        SAMPLE.replace("\n", "\r\n"),
        SAMPLE.replace("\n", "\r"),
        SAMPLE.replace("version = 1", ""),
        SAMPLE.replace(" ", "\u00a0"),
        SAMPLE.replace('"916"', "916").replace('"cz"', '" CZ"'),
        unicodedata.normalize("NFD", SAMPLE),
    ],
    ids=["plain", "mark", "utf-16", "crlf", "cr", "no version", "pasted", "loose", "decomposed"],
)
def test_version_1_is_read_however_it_was_saved(load, content):
    assert load(content) == EXPECTED


def test_without_a_file_the_defaults_hold_and_nothing_is_created():
    assert load_settings(None, KNOWN) == Settings()
    assert not config_folder().exists()


def test_the_usual_file_is_found():
    config_folder().mkdir(parents=True)
    (config_folder() / "config.toml").write_text('profile = "marc21"')
    assert load_settings(None, KNOWN).profile == "marc21"


def test_a_named_file_must_exist(tmp_path):
    with pytest.raises(UserError, match=r"gone\.toml: cannot read the settings"):
        load_settings(tmp_path / "gone.toml", KNOWN)


def test_a_keymap_path_counts_from_the_settings_file(load, tmp_path):
    assert load('keymap = "keys/mine.toml"').keymap == str(tmp_path / "keys/mine.toml")


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ('profil = "cz"', "profil: There is no such setting. Did you mean “profile”?"),
        ("update-005 = true", "Did you mean “update_005”?"),
        ('profile = "marc"', "profile: “marc” is not possible here. Did you mean “marc21”?"),
        ('theme = "x"', "Use one of: dark, light, terminal."),
        ('encoding = "windows1250x"', "Did you mean “windows-1250”?"),
        ('encoding = "rot13"', "encoding: “rot13” is not possible here."),
        ('backup = "no"', "backup: Write true or false"),
        ('ignore = "isbn-shared"', "ignore: Give a list"),
        (
            'ignore = ["isbn-hyphen"]',
            "ignore: There is no rule “isbn-hyphen”. Did you mean “isbn-h",
        ),
        ('ignore = ["isbn"]', "Did you mean “isbn-*”?"),
        ("ignore = [1]", "ignore: Give some text"),
        ('isbn-shared = "off"', "isbn-shared: This belongs under the heading [severities]."),
        ("severities = 1", "severities: Write this as the heading [severities]."),
        ('[severities]\nisbn-shard = "off"', "severities.isbn-shard: There is no rule"),
        ('[severities]\nisbn-shared = "warn"', "Did you mean “warning”?"),
        ('[severities]\nprofile = "cz"', "severities.profile: Move this line above"),
        ('[qualifiers]\nbindings = ["a"]', "qualifiers.bindings: There is no such setting. Did"),
        ('[issue_field]\ntag = "001"', "issue_field.tag: Give the tag of a data field"),
        ('[item_field]\nyear = "$y"', "item_field.year: Give one subfield code"),
        ('[issue_field]\nyear = "a"', "each need a code of their own"),
        ("version = 2", "version: These settings are for a newer marcmend."),
        ("version = true", "version: Write: version = 1"),
        ("\nprofile = cz", "line 2"),
        ("a = " + "[" * 5000, "not valid TOML"),
        (SAMPLE.encode("cp1250"), "line 16 is not in UTF-8"),
    ],
    ids=lambda value: ascii(value[:24]),
)
def test_mistakes_are_named_in_one_line(load, content, named):
    with pytest.raises(UserError) as raised:
        load(content)
    message = str(raised.value)
    assert named in message
    assert "config.toml: " in message
    assert "\n" not in message
