import codecs

import pytest
import yaml

from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.plugins import GAMES
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.settings.listing import list_settings
from robosoccer_core.yaml_file import MAX_BYTES, write_atomically

CLEAN = """\
# Réglages du terrain
game: 1v1
pitch:
  length: 2.5
teams:
  colour: yellow
camera:
  source: vidéos/première mi-temps.avi
robots:
  yellow_0: {port: /dev/ttyACM0, address: A}
"""


@pytest.fixture
def load(tmp_path):
    def load(content):
        file = tmp_path / "my pitch é.yaml"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_settings(None, file)

    return load


def test_a_file_sits_on_top_of_its_game(load, tmp_path):
    settings = load(CLEAN)
    assert (settings.pitch.length, settings.pitch.width, settings.plates.style) == (2.5, 1.22, "t")
    assert list(settings.driven()) == [RobotId(Team.YELLOW, 0)]
    assert settings.robots["yellow_0"].address == "A"
    assert settings.camera.source == str(tmp_path / "vidéos/première mi-temps.avi")


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("  ", "\xa0\xa0"),
        CLEAN.replace("pitch:", "Pitch:").replace("yellow", "YELLOW").replace("1v1", "1V1"),
    ],
)
def test_files_as_people_save_them_mean_the_same(load, saved):
    assert load(saved) == load(CLEAN)


@pytest.mark.parametrize(
    ("text", "line", "remedy"),
    [
        ("pitch:\n  lenght: 2", 2, "did you mean 'length'?"),
        ("pitch:\n  length: 2\n  length: 3", 3, "already set on line 2"),
        ("pitch:\n\tlength: 2", 2, "use spaces"),
        ("pitch:\n  length: 2,5", 2, "write 2.5 with a decimal point"),
        ("pitch: {length: 2,5}", 1, "decimal point"),
        ("\npitch:\n  length: 99", 3, "less than or equal to 12"),
        ("pitch:\n  length: .nan", 2, "number"),
        ("robots:\n  red_0: {}", 1, "such as blue_0"),
        ("version: 2", 1, "upgrade robosoccer"),
        ("a: " + "[" * 5000, 1, "nested more than"),
    ],
)
def test_a_mistake_gets_file_line_and_remedy(load, text, line, remedy):
    with pytest.raises(UserError) as caught:
        load(text)
    assert f"my pitch é.yaml, line {line}" in str(caught.value)
    assert remedy in str(caught.value)


def test_a_huge_file_and_an_alias_bomb_are_refused(load):
    with pytest.raises(UserError, match="is over"):
        load("#" * (MAX_BYTES + 1))
    levels = [f"k{n + 1}: &k{n + 1} [{', '.join([f'*k{n}'] * 9)}]" for n in range(9)]
    with pytest.raises(UserError, match="aliases"):
        load("\n".join(["k0: &k0 [1]", *levels]))


@pytest.mark.parametrize("game", GAMES.built_in)
def test_dumped_settings_read_back_the_same(load, game):
    settings = load_settings(game).changed({"pitch.length": 2.345678, "teams.side": "right"})
    assert load(yaml.safe_dump(settings.model_dump(mode="json"))) == settings


def test_every_setting_is_described_and_every_number_bounded():
    for setting in list_settings(load_settings()):
        assert setting.description, setting.name
        if type(setting.value) in (int, float):
            assert setting.low <= setting.value <= setting.high, setting.name


def test_a_change_is_checked_like_a_file():
    with pytest.raises(UserError, match=r"pitch: goal_width .* no more than width"):
        Settings().changed({"pitch.goal_width": 2.9})


def test_a_failed_save_leaves_the_old_file(tmp_path):
    file = tmp_path / "settings.yaml"
    file.write_text("old")
    with pytest.raises(UnicodeEncodeError):
        write_atomically(file, "new \ud800")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(file.name, "old")]


def test_too_many_values_are_not_blamed_on_aliases(load):
    with pytest.raises(UserError, match="too many values; a file may have 100,000") as refusal:
        load(f"planner: {{disallowed: [{'1,' * 100_001}]}}")
    assert "aliases" not in str(refusal.value)


def test_a_scenario_given_as_settings_is_named_for_what_it_is(load):
    with pytest.raises(UserError, match="looks like a scenario"):
        load("robots: {home_0: {x: 0, y: 0}}\neventually: home scores\n")
