"""Brains are found by name, and a wrong name or a broken file says what to do."""

import pytest
from support.entry_points import install_entry_points

from robosoccer_core.errors import UserError
from robosoccer_core.plugins import BRAINS
from robosoccer_planner.loading.loader import load_brain

MINE = """from robosoccer_planner import Brain, Stop

class Mine(Brain):
    def decide(self, me, view):
        return Stop()
"""


@pytest.mark.parametrize("name", BRAINS.names())
def test_every_listed_brain_can_be_built(name):
    assert callable(load_brain(name)().decide)


@pytest.mark.parametrize("suffix", [":Mine", ""])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name, newline", [("my brain.py", "\n"), ("MINE.V2.PY", "\r\n")])
def test_a_file_is_loaded_as_editors_save_it(tmp_path, suffix, encoding, name, newline):
    path = tmp_path / name
    path.write_text(f"{MINE}    author = 'Zoë'\n", encoding, newline=newline)
    assert load_brain(f"{path}{suffix}").author == "Zoë"


def test_an_edited_file_is_read_afresh(tmp_path):
    path = tmp_path / "mine.py"
    for version in (1, 2):
        path.write_text(f"{MINE}    version = {version}\n")
        assert load_brain(f"{path}:Mine").version == version


def test_an_installed_package_offers_brains(tmp_path, monkeypatch):
    (tmp_path / "club_brains.py").write_text(MINE)
    entries = "[robosoccer.brains]\nclub = club_brains:Mine\ngone = club_brains:Gone\n"
    install_entry_points(monkeypatch, tmp_path, entries)
    assert "club" in BRAINS.names()
    assert load_brain("club").__name__ == "Mine"
    with pytest.raises(UserError, match=r"'gone'.*reinstall"):
        load_brain("gone")


@pytest.mark.parametrize(
    "source, class_name, message",
    [
        (None, "Mine", "cannot read .*mine.py"),
        (MINE, "Yours", "no class 'Yours'; use .*mine.py:Mine"),
        (MINE + "class Other(Mine): pass\n", "", "several brains"),
        ("x = 1\n", "Mine", "has no brain"),
        ("class Mine: pass\n", "Mine", "subclass of robosoccer_planner.Brain"),
        (MINE.replace("decide", "decides"), "Mine", "add `def decide"),
        (MINE.replace("view):", "view)"), "Mine", "line 4: SyntaxError"),
        (MINE + "1 / 0\n", "Mine", "line 6: ZeroDivisionError"),
    ],
)
def test_a_bad_file_names_the_cause(tmp_path, source, class_name, message):
    path = tmp_path / "mine.py"
    if source:
        path.write_text(source)
    with pytest.raises(UserError, match=message):
        load_brain(f"{path}:{class_name}")


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(UserError, match="did you mean 'default'"):
        load_brain("defualt")


def test_a_file_without_its_suffix_gets_a_suggestion(tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    with pytest.raises(UserError, match=r"did you mean '.*mine\.py:Mine'"):
        load_brain(f"{tmp_path}/mine:Mine")


def test_a_file_may_take_its_brain_from_a_helper(tmp_path):
    (tmp_path / "striker.py").write_text(MINE)
    (tmp_path / "team.py").write_text("from striker import *")
    assert load_brain(str(tmp_path / "team.py")).__name__ == "Mine"
