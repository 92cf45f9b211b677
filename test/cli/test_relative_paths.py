"""A path is relative to where it was written: the working folder, or the file that holds it."""

import contextlib
from pathlib import Path

import pytest

from robosoccer_bringup.graph import Graph
from robosoccer_bringup.launch_arguments import Arguments
from robosoccer_core.errors import UserError
from robosoccer_core.scenario import load_scenario
from robosoccer_core.settings import load_settings

SCENARIO = "robots: {home_0: {x: 0, y: 0}}\neventually: home scores\n"
PATH_SETTINGS = (
    *("teams.home", "teams.away", "camera.source"),
    *("detector.calibration", "humanoid.keyframes", "robots.blue_0.port"),
)


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch):
    """The working folder. The files that name paths are in `club`, beside it."""
    for name in ("desk", "club"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "desk")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    return tmp_path / "desk"


def in_club(text):
    Path("../club/file.yaml").write_text(text)
    return Path("../club/file.yaml")


def read_back(name, written):
    *sections, key = name.split(".")
    text = "".join(f"{section}: {{" for section in sections) + f"{key}: '{written}'"
    value = load_settings(None, in_club(text + "}" * len(sections))).model_dump()
    for part in name.split("."):
        value = value[part]
    return value


def place(path):
    assert Path(path).is_absolute()
    return Path(path).resolve()


@pytest.mark.parametrize("name", PATH_SETTINGS)
def test_a_path_in_a_file_is_beside_that_file_or_in_the_home(name, tmp_path):
    for folder in ("desk", "club"):
        (tmp_path / folder / "my thing.py").touch()
    assert place(read_back(name, "my thing.py")) == tmp_path / "club" / "my thing.py"
    assert place(read_back(name, "~/mine.py")) == tmp_path / "home" / "mine.py"


@pytest.mark.parametrize("name", ["teams.home", "humanoid.keyframes", "robots.blue_0.port"])
def test_what_was_always_found_in_the_working_folder_still_is(name, desk):
    (desk / "mine.py").touch()
    assert place(read_back(name, "mine.py")) == desk / "mine.py"


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("camera.source", "rtsp://user:a/b@camera:554//stream?size=1"),
        ("camera.source", "HTTP://camera/video"),
        ("camera.source", "sim"),
        ("robots.blue_0.port", "socket://localhost:7000"),
        ("robots.blue_0.port", "sim:radio"),
        ("teams.home", "goals"),
        ("detector.calibration", ""),
    ],
)
def test_what_is_no_path_is_left_alone(name, written):
    assert read_back(name, written) == written


def test_a_scenarios_brain_is_beside_it_and_a_flags_is_not(tmp_path):
    file = in_club(f"{SCENARIO}home: mine.py:Mine\naway: theirs.py\n")
    for name in ("club/mine.py", "club/theirs.py", "desk/theirs.py"):
        (tmp_path / name).touch()
    teams = load_scenario(file, away="theirs.py").settings.teams
    assert place(teams.home) == tmp_path / "club" / "mine.py:Mine"
    assert place(teams.away) == tmp_path / "desk" / "theirs.py"


def test_nodes_read_the_same_paths_from_their_snapshot(tmp_path, monkeypatch):
    in_club("teams: {away: theirs.py}\n")
    given = Arguments({"config": "../club/file.yaml", "home": "mine.py:Mine"})
    settings = given.settings().changed({"camera.source": "frames"})
    with contextlib.closing(Graph(settings)) as graph:
        monkeypatch.chdir("/")
        read = load_settings(None, graph.config)
    assert place(read.teams.home) == tmp_path / "desk" / "mine.py:Mine"
    assert place(read.teams.away) == tmp_path / "club" / "theirs.py"
    assert place(read.camera.source) == tmp_path / "desk" / "frames"


def test_a_launch_argument_may_name_the_home(tmp_path):
    assert Arguments({"record": "~/bag"}).path("record") == tmp_path / "home" / "bag"
    with pytest.raises(UserError, match="no such user"):
        Arguments({"record": "~no_such_user/bag"}).path("record")
