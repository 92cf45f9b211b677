"""A student's first commands, from a folder of their own."""

import json
from importlib.metadata import version

import pytest
from support.graph import Running, run
from support.student import BRAIN, await_word, write_brain

from robosoccer_core.ros import topics


@pytest.fixture(autouse=True)
def in_their_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_version_is_the_installed_one():
    done = run("--version")
    assert (done.returncode, done.stdout) == (0, f"robosoccer {version('robosoccer')}\n")


@pytest.mark.parametrize(
    "command",
    [
        ("match", "--record", "bag", "--home"),
        ("tournament", "--plot", "plots", "--away"),
        ("scenario", "--built-in", "--plot", "plots", "--home"),
        ("replay", "frames", "--away"),
    ],
    ids=lambda command: command[0],
)
def test_a_bad_brain_is_reported_before_anything_starts(tmp_path, command):
    (tmp_path / "frames").mkdir()
    write_brain(tmp_path, helper="\nimport nowhere")
    for brain, cause in (
        ("gone.py:Mine", "gone.py: No such file"),
        ("mine.py:Mine", "helper.py, line 2: ModuleNotFoundError"),
    ):
        done = run(*command, brain, "--json")
        assert (done.returncode, done.stdout) == (2, "")
        assert cause in done.stderr.splitlines()[0]
        assert "robosoccer_" not in done.stderr
    assert {path.name for path in tmp_path.iterdir()} <= {"frames", "helper.py", "log", "mine.py"}


def test_what_a_brain_prints_stays_out_of_the_json(tmp_path):
    write_brain(tmp_path, helper="print('hello')\nWORD = ''")
    done = run("tournament", "--home", "mine.py", "--matches", 1, "--duration", 2, "--json")
    assert json.loads(done.stdout)["failures"] == {"home": 0, "away": 0}
    assert done.stderr.count("hello") == 1


@pytest.mark.parametrize(
    "command",
    [
        ("tournament", "--matches", 3, "--duration", 2, "--jobs", 1),
        ("scenario", "wait.yaml", "--repeat", 3),
    ],
    ids=lambda command: command[0],
)
def test_a_brain_that_changes_the_working_folder_moves_no_path(tmp_path, command):
    write_brain(tmp_path / "club", f"import os\nos.chdir(os.path.dirname(__file__))\n{BRAIN}")
    (tmp_path / "wait.yaml").write_text(
        "duration: 1\nrobots: {home_0: {x: -0.5, y: 0}}\nnever: home scores"
    )
    done = run(*command, "--home", "club/mine.py", "--plot", "plots")
    assert done.returncode == 0, done.stderr
    assert len(list((tmp_path / "plots").glob("*.png"))) == 3


def test_saving_reloads_a_running_match_and_a_broken_save_does_not(tmp_path):
    mine = write_brain(tmp_path)
    write_brain(tmp_path / "club", helper="WORD = 'theirs'")
    with Running("match", "--headless", "--home", "mine.py", "--away", "club/mine.py") as match:
        await_word(match, "home", "first")
        planner = match.pids()["planner_home"]

        (tmp_path / "helper.py").write_text("WORD = 'second'")
        await_word(match, "home", "second")

        mine.write_text(BRAIN.replace("view):", "view)"))
        match.line("the home team plays on with its old brain")
        match.line(f"{mine}, line 6: SyntaxError")
        match.watcher.next(
            topics.DIAGNOSTICS,
            lambda report: any("SyntaxError" in each.message for each in report.status),
        )
        await_word(match, "home", "second")

        mine.write_text(BRAIN.replace("helper.WORD", "'third'"))
        await_word(match, "home", "third")
        await_word(match, "away", "theirs")
        assert match.pids()["planner_home"] == planner
