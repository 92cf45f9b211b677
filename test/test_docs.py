"""The manual agrees with the code. `mkdocs build --strict` checks its anchors."""

import importlib
import pkgutil
import re
import sys

import pytest
from support.documented_commands import PAGES, ROOT, SAMPLES, blocks
from support.entry_points import install_entry_points
from support.scenes import scene

from robosoccer_core.frame import Frame
from robosoccer_core.ros import topics
from robosoccer_core.settings import load_settings
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.detector import Detector

DOCS = ROOT / "docs"


def tool(name):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "path", [str(ROOT), *sys.path])
        return importlib.import_module(f"tools.{name}")


def links(page):
    return re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())


def test_the_settings_reference_is_current():
    reference = tool("settings_reference")
    assert reference.PAGE.read_text() == reference.page(), "run tools/settings_reference.py"


def test_the_diagrams_and_drawings_are_current():
    diagrams, drawings = tool("pictures.diagrams"), tool("pictures.drawings")
    expected = {name: diagrams.digest(source()) for name, source in diagrams.DIAGRAMS.items()}
    expected |= {name: draw() for name, draw in drawings.DRAWINGS.items()}
    stale = [
        name for name in expected if expected[name] not in (DOCS / "images" / name).read_text()
    ]
    assert not stale, f"run python -m tools.pictures {' '.join(stale)}"


def test_the_python_api_exists_and_has_all_that_the_examples_import():
    listed = tool("site_hooks").stable_names((DOCS / "reference/python.md").read_text())
    assert all(pkgutil.resolve_name(name) is not None for name in listed)
    imported = {
        f"{module}.{name}"
        for page in [*PAGES, *(ROOT / "examples").rglob("*.py")]
        for module, names in re.findall(r"from (robosoccer_\S+) import (.*)", page.read_text())
        for name in names.split(", ")
        if module != "robosoccer_msgs.msg"
    }
    assert imported and imported - set(listed) == set()


def test_the_lockstep_example_plays_and_plots(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(*blocks(DOCS / "design/simulator.md", "python"), {})
    assert "goals=" in capsys.readouterr().out and (tmp_path / "opening.png").exists()


def test_every_topic_is_listed():
    page = (DOCS / "reference/topics.md").read_text()
    names = [value.name for value in vars(topics).values() if isinstance(value, topics.Topic)]
    assert [name for name in names if f"`{name}`" not in page] == []


def test_links_lead_somewhere():
    paths = [page.parent / target for page in PAGES for target in links(page)]
    assert [path for path in paths if not path.exists()] == []


def test_every_picture_is_shown():
    shown = {(page.parent / target).resolve() for page in PAGES for target in links(page)}
    assert set((DOCS / "images").iterdir()) - shown == set()


def test_the_readme_lists_every_page():
    readme, *others = PAGES
    assert set(others) - {ROOT / target for target in links(readme)} == set()


def test_the_paths_that_the_pages_name_exist():
    named = {
        path
        for page in PAGES
        for path in re.findall(
            r"`((?:robosoccer_\w+|test|firmware|config)/[\w./]*)`", page.read_text()
        )
    }
    assert named and [path for path in named if not (ROOT / path).exists()] == []


def test_the_api_pages_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    SAMPLES["frame.png"]("frame.png")
    stages, humanoid = blocks(DOCS / "reference/python.md", "python")
    exec(stages, {})
    assert "Ball(position" in capsys.readouterr().out
    exec(humanoid, names := {})
    assert names["robot"].body.pose.x > 0.05


@pytest.fixture
def club(tmp_path, monkeypatch):
    """The package of the plug-in page, as pip would leave it."""
    page = DOCS / "how-to/plugins.md"
    (tmp_path / "club.py").write_text(blocks(page, "python")[0])
    (tmp_path / "corners.yaml").write_text(*blocks(page, "yaml"))
    entries = re.findall(r'"(\S+)" = \{(\w+) = "(\S+)"\}', *blocks(page, "toml"))
    install_entry_points(
        monkeypatch, tmp_path, "".join("[{}]\n{}={}\n".format(*e) for e in entries)
    )
    yield load_settings("corners")
    del sys.modules["club"]


def test_the_example_game_chassis_and_detector_work(club):
    assert len(club.pitch.walls) == 8
    match = LockstepMatch(club.changed({"teams.away": "idle"}))
    assert match.run(30, until=lambda match: match.result.home.goals).home.goals == 1

    settings = club.changed({"detector.method": "reddest"})
    seen = Detector(settings).detect(Frame(Renderer(settings).render(scene((0.3, 0.2))), 0.0, 0))
    assert seen.ball.position == pytest.approx((0.3, 0.2), abs=0.02)
