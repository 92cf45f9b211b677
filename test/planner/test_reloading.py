"""A brain's own modules, its tracebacks, and what becomes of each save."""

import os
import sys

import pytest
from support.student import BRAIN, write_brain

from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_planner.loading.checking import SaveWatcher
from robosoccer_planner.planner import Planner
from robosoccer_planner.time_limit import TimeLimit

SETTINGS = load_settings("1v1")
ROBOTS = (Robot(RobotId(Team.BLUE, 0), Vec(-0.4, 0.3)),)


def planner_of(path):
    return Planner(SETTINGS, Team.BLUE, str(path))


def word(planner, seconds=0.0):
    world = World(seconds, 0, Ball(Vec(0.2, 0.0)), ROBOTS)
    return planner.plan(world, GameState(Phase.PLAY))[1][0].goal


def importing(statement):
    return BRAIN.replace("import helper", statement)


LATE = importing("").replace("        return", "        import helper\n        return")


@pytest.mark.parametrize(
    ("brain", "helper"),
    [
        (BRAIN, "helper.py"),
        (LATE, "helper.py"),
        (BRAIN, "helper/__init__.py"),
        (importing("from . import helper"), "helper.py"),
        (importing("from tactics import helper"), "tactics/helper.py"),
        (
            importing("import sys; sys.path.insert(0, __file__[:-7] + 'lib'); import helper"),
            "lib/helper.py",
        ),
    ],
    ids=["module", "late", "package", "relative", "bare folder", "sys.path"],
)
def test_two_brains_each_get_their_own_helper(tmp_path, brain, helper):
    usual_path, planners = list(sys.path), {}
    for name in ("ours", "theirs"):
        (tmp_path / name / helper).parent.mkdir(parents=True)
        (tmp_path / name / helper).write_text(f"WORD = {name!r}")
        (tmp_path / name / "mine.py").write_text(brain)
        planners[name] = planner_of(tmp_path / name / "mine.py")
    for name in [*planners] * 2:
        assert word(planners[name]) == name
    assert sys.path == usual_path


def test_a_brain_cannot_borrow_the_others_helper(tmp_path):
    planner_of(write_brain(tmp_path / "ours"))
    (tmp_path / "mine.py").write_text(BRAIN)
    with pytest.raises(UserError, match="No module named 'helper'"):
        planner_of(tmp_path / "mine.py")


def test_two_teams_with_one_file_share_no_state(tmp_path):
    counting = BRAIN.replace("        return", "        helper.WORD += '!'\n        return")
    path = write_brain(tmp_path, counting)
    assert [word(each) for each in (planner_of(path), planner_of(path))] == ["first!"] * 2


def test_a_students_file_does_not_hide_the_standard_library(tmp_path, monkeypatch):
    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    (tmp_path / "colorsys.py").write_text("1 / 0")
    path = write_brain(tmp_path, helper="import colorsys\nWORD = colorsys.rgb_to_hsv.__name__")
    assert word(planner_of(path)) == "rgb_to_hsv"


@pytest.mark.parametrize(
    ("old", "new", "place", "first_frame"),
    [
        ("helper.WORD", "helper.read()", "helper.py, line 3: JSONDecodeError", 7),
        ("Stop()", "Shoot()", "mine.py, line 7: NameError", 7),
        ("return ", "", "mine.py, line 6: TypeError", 6),
        ("me, view", "me", "mine.py, line 6: TypeError", 6),
    ],
)
def test_a_traceback_leads_with_the_students_line(tmp_path, old, new, place, first_frame):
    helper = "import json\ndef read():\n    json.loads('')\nWORD = ''"
    path = write_brain(tmp_path, BRAIN.replace(old, new), helper)
    planner = planner_of(path)
    assert word(planner) == "the brain failed"
    headline, _, frame, *_ = planner.failure.splitlines()
    assert headline.startswith(f"{tmp_path}/{place}")
    assert frame == f'  File "{path}", line {first_frame}, in decide'


def test_a_save_of_the_same_size_and_time_is_read(tmp_path):
    planner, helper = planner_of(write_brain(tmp_path)), tmp_path / "helper.py"
    before = helper.stat()
    helper.write_text("WORD = 'other'")
    os.utime(helper, ns=(before.st_atime_ns, before.st_mtime_ns))
    planner.reload()
    assert word(planner) == "other"


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        ("", "has no brain"),
        (BRAIN.replace("view):", "view)"), "line 6: SyntaxError"),
        (BRAIN + "    def __init__(self): 1 / 0\n", "line 8: ZeroDivisionError"),
        (BRAIN.replace("Stop()", "Shoot()"), "line 7: NameError"),
    ],
    ids=["empty", "syntax", "constructor", "decide"],
)
def test_after_a_broken_save_the_old_brain_plays_on_with_its_old_helper(tmp_path, broken, cause):
    planner = planner_of(write_brain(tmp_path, LATE))
    assert word(planner) == "first"
    write_brain(tmp_path, broken, "WORD = 'second'")
    planner.reload()
    assert (word(planner), planner.failure) == ("first", None)
    assert cause in planner.reload_error

    write_brain(tmp_path, helper="WORD = 'third'")
    planner.reload()
    assert (word(planner), planner.reload_error) == ("third", None)


@pytest.mark.parametrize(("second", "survivor"), [("'second'", "second"), ("None + 1", "first")])
def test_of_saves_in_quick_succession_the_last_sound_one_plays(tmp_path, second, survivor):
    planner = planner_of(write_brain(tmp_path))
    for reason in (second, "1 / 0"):
        write_brain(tmp_path, BRAIN.replace("helper.WORD", reason))
        planner.reload()
    assert word(planner) == survivor
    assert "ZeroDivisionError" in planner.reload_error.splitlines()[0]


def test_a_save_that_never_decides_gives_way_to_the_old_brain(tmp_path):
    planner, limit = planner_of(write_brain(tmp_path)), TimeLimit(0.3, patience=90)
    write_brain(tmp_path, BRAIN.replace("        return", "        while me: pass\n        return"))
    planner.reload()
    with limit.watching(), limit:
        assert word(planner) == "first"
    assert "line 7" in planner.reload_error.splitlines()[0]


def test_a_brain_that_fails_long_after_its_save_stops_until_the_next(tmp_path):
    planner = planner_of(write_brain(tmp_path))
    write_brain(tmp_path, BRAIN.replace("helper.WORD", "'second' if view.time < 5 else 1 / 0"))
    planner.reload()
    assert [word(planner, step / 2) for step in range(11)][-2:] == ["second", "the brain failed"]
    write_brain(tmp_path)
    planner.reload()
    assert word(planner, 6.0) == "first"


def test_each_save_is_tried_once_and_apart_from_the_match(tmp_path):
    path = write_brain(tmp_path)
    planner, watcher = planner_of(path), SaveWatcher()

    def problems():
        trials = [watcher.poll(planner.loaded) for _ in range(4)]
        return [trial.problem for trial in trials if trial]

    assert problems() == []
    path.write_text("import os\nos._exit(1)")
    (crash,) = problems()
    assert "ended Python" in crash

    (tmp_path / "draft").write_text(importing("import later as helper"))
    (tmp_path / "draft").replace(path)  # as many editors save
    (missing,) = problems()
    assert "No module named 'later'" in missing

    (tmp_path / "later.py").write_text("WORD = 'later'")
    assert problems() == [None]


def test_a_save_that_hangs_gives_way_to_the_next(tmp_path):
    path = write_brain(tmp_path)
    planner, watcher = planner_of(path), SaveWatcher()
    # It stands for a student who saves again while the endless version is being tried.
    # The save is one rename, or the watcher could end the trial with the file half written.
    draft = tmp_path / "draft"
    draft.write_text(BRAIN)
    path.write_text(f"import os\nos.replace({str(draft)!r}, __file__)\nwhile True: pass")
    trials = [watcher.poll(planner.loaded) for _ in range(6)]
    assert [trial.problem for trial in trials if trial] == [None]
