"""Every command that the README and the docs show, typed in a folder outside the checkout."""

import os
import subprocess
import sys
from contextlib import suppress
from itertools import groupby
from pathlib import Path

import pytest
from support import documented_commands as manual
from support.clone import installed_clone
from support.full_ros import needs_full_ros
from support.graph import PATIENCE, Running, eventually, own_domain

from robosoccer_bags.reader import Bag
from robosoccer_bringup.domain import dds_environment
from robosoccer_core.ros import topics

PAGES = manual.commands_by_page()
TUTORIAL = manual.ROOT / "docs/tutorials/first-brain.md"
BENCH_SECONDS = 2
FEW_MESSAGES = 5
ADVICE = """Correct the page, or add a line to a table in test/support/documented_commands.py:
  SAMPLES       it reads a file that no earlier command on its page writes
  PLACEHOLDERS  it has a word in capitals that the reader replaces
  HARDWARE      it needs a camera, a port or a robot
  SHORTENED     it takes long (or ENDLESS, RECORDINGS or BENCH, if it needs Ctrl-C)
  JOIN_A_MATCH  it needs a running match"""


def on_pages(ros2):
    """Each page, with its `ros2` commands or with the others. The tutorial has its own test."""
    chosen = {
        page: [each for each in commands if each.line.startswith("ros2") == ros2]
        for page, commands in PAGES.items()
        if page != TUTORIAL
    }
    return [
        pytest.param(page, list(part), id=str(page.relative_to(manual.ROOT)))
        for page, commands in chosen.items()
        for _, part in groupby(commands, lambda command: command.is_like(manual.SLOW))
    ]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "my folder"
    folder.mkdir()
    (folder / "run").symlink_to(installed_clone(tmp_path / "clone"))
    monkeypatch.chdir(folder)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("AMENT_PREFIX_PATH", sys.prefix, prepend=os.pathsep)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    for screen in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(screen, raising=False)
    return folder


def run_to_its_end(command, domain, code=0):
    environment = os.environ | {"ROS_DOMAIN_ID": str(domain)}
    if command.line.startswith("ros2"):
        environment |= dds_environment(domain)
    done = subprocess.run(
        ["bash", "-c", command.line],
        cwd=manual.ROOT if command.line.startswith("pytest") else None,  # as `./run test` does
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=2 * PATIENCE,
    )
    if done.returncode != code or "Traceback" in done.stdout:
        pytest.fail(f"{command}\nexited with {done.returncode}:\n{done.stdout}\n{ADVICE}", False)
    return done.stdout


def started(command):
    return Running("-c", command.line, program=["bash"])


def run_until_its_nodes_are_up(command):
    def are_up():
        names = graph.watcher.node.get_node_names()
        ours = [name for name in names if not name.startswith(("watcher", "monitor", "launch"))]
        return len(ours) >= max(1, len(graph.pids())) or graph.process.poll() is not None

    with started(command) as graph:
        eventually(are_up, f"the nodes of {command}")
        assert graph.process.poll() is None, command
        assert graph.interrupt() == 0, command
        assert "Traceback" not in "".join(graph.log), command


def run_until_recorded(command, endings):
    def is_recorded():
        assert match.process.poll() in (None, 0), command
        if not (command.bag / "metadata.yaml").exists():
            return False
        with Bag(command.bag) as bag:
            full = [name for name, count in bag.counts.items() if count >= FEW_MESSAGES]
        return all(any(name.endswith(ending) for name in full) for ending in endings)

    with started(command) as match:
        eventually(is_recorded, f"the bag of {command}")
        assert match.interrupt() == 0, command


def run_for_a_while(command):
    with started(command) as bench:
        eventually(lambda: bench.log, f"a word from {command}")
        with suppress(subprocess.TimeoutExpired):
            bench.process.wait(BENCH_SECONDS)
        assert bench.process.poll() in (None, 0) and "Measuring" in bench.log[0], command


def run_beside_a_match(commands):
    with Running("match", "--headless") as match:
        match.watcher.next(topics.commands("home"))
        for command in commands:
            run_to_its_end(command, match.domain)


def run_alone(command):
    if recording := next(filter(command.is_like, manual.RECORDINGS), None):
        run_until_recorded(command, manual.RECORDINGS[recording])
    elif command.is_like(manual.ENDLESS):
        run_until_its_nodes_are_up(command)
    elif command.is_like(manual.BENCH):
        run_for_a_while(command)
    else:
        with own_domain() as domain:
            run_to_its_end(command, domain)


def run_in_order(commands, folder):
    for joins, group in groupby(commands, lambda command: command.is_like(manual.JOIN_A_MATCH)):
        if joins:
            run_beside_a_match(group)
            continue
        for command in group:
            manual.prepare(command, folder)
            run_alone(command)


@pytest.mark.parametrize(("page", "commands"), on_pages(ros2=False))
def test_a_pages_commands_work_in_their_order(page, commands, folder):
    run_in_order(commands, folder)
    if page.name in manual.CODE_NEEDS_COMMANDS:
        for code in manual.blocks(page, "python"):
            exec(code, {})


@pytest.mark.parametrize(("page", "commands"), on_pages(ros2=True))
def test_its_ros2_commands_work(page, commands, folder):
    needs_full_ros()
    run_in_order(commands, folder)


def test_the_tutorial_works_from_top_to_bottom(folder):
    first, *replacements, last = manual.blocks(TUTORIAL, "python")
    opening = first.partition("    def decide")[0]
    play, *tournaments, scenarios = manual.commands_in(TUTORIAL.read_text())
    brain = folder / "mine.py"
    brain.write_text(first)
    with started(play._replace(line=play.shown)) as match:
        match.line("http://127.0.0.1:")
        match.watcher.next(topics.decisions("home"), lambda made: made.robots[0].action == "Shoot")
        for saves, step in enumerate([*(opening + each for each in replacements), last], 1):
            brain.write_text(step)
            eventually(lambda n=saves: "".join(match.log).count("reloaded ") == n, "a reload")
        match.watcher.next(
            topics.decisions("home"),
            lambda made: any(each.goal == "my team-mate is nearer" for each in made.robots),
        )
        assert match.interrupt() == 0
        assert "not reloaded" not in "".join(match.log)
    run_in_order(tournaments, folder)
    assert list((folder / "plots").glob("*.png"))
    with own_domain() as domain:
        assert ": passed at " in run_to_its_end(scenarios, domain, code=1)


def test_commands_are_found_in_blocks_and_in_prose():
    page = (
        "Try `robosoccer scenario\nFILE...`, `robosoccer wiring` or `robosoccer_core`.\n"
        "```sh\nsudo apt install nbc\n./run tournament \\\n  --matches 40  # many\n"
        "robosoccer radio --port /dev/ttyACM0 < key\n```\n```yaml\nrobosoccer no\n```\n"
    )
    assert [command.line for command in manual.commands_in(page)] == [
        "robosoccer scenario scenario.yaml",
        "robosoccer wiring --help",
        "./run tournament --matches 1 --duration 4",
        "robosoccer radio --port /dev/ttyACM0 --help",
    ]
