"""`robosoccer tournament`, and the arithmetic behind it."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support.graph import alive, eventually

from robosoccer_core.identity import Team
from robosoccer_core.pitch import wall_distance
from robosoccer_core.settings import load_settings
from robosoccer_eval import lockstep
from robosoccer_eval.bench.planner import measure
from robosoccer_eval.lockstep import LockstepMatch, NoiseModel
from robosoccer_eval.tournament import Tournament, trial_summary, wilson_interval

COMMAND = (sys.executable, "-m", "robosoccer_cli", "tournament")


def tournament(*arguments):
    command = [*COMMAND, *map(str, arguments), "--json"]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


def brain(folder, *lines):
    path = folder / "my {brain}.py"
    path.write_text(
        "import os, random, time\nfrom robosoccer_planner import *\nprint('loaded')\n"
        "class Mine(Brain):\n    def decide(self, me, view):\n"
        + "".join(f"        {line}\n" for line in lines)
    )
    return f"{path}:Mine"


def settings(game="1v1", **teams):
    return load_settings(game).changed({"teams": teams})


def test_a_seed_gives_one_result_whatever_the_jobs(tmp_path):
    home = brain(tmp_path, "return Shoot(speed=random.uniform(1, 2.5))")
    trials = Tournament(settings(home=home, away="idle"), seed=3, duration=5, from_anywhere=True)
    alone, shared = ([(p.result, p.ball) for p in trials.run(3, jobs)] for jobs in (1, 3))
    assert alone == shared
    assert len({result.seconds for result, _ in alone}) > 1


def test_it_counts_for_home_and_plots_while_a_brain_prints(tmp_path):
    home = brain(tmp_path, "print('thinking'); os.write(1, b'raw')", "return Shoot()")
    flags = ("--game", "1v1", "--matches", 4, "--duration", 12, "--plot", tmp_path / "a b")
    result = json.loads(tournament("--home", home, "--away", "idle", *flags).stdout)
    assert result["wins"] + result["draws"] + result["losses"] == 4
    assert result["wins"] >= 3
    assert result["goals_for"] == sum(home for home, _ in result["scores"])
    assert result["speedup"] > 0
    assert len(list((tmp_path / "a b").glob("match_*.png"))) == 4


def test_home_takes_each_end_and_colour_with_its_own_robots(tmp_path, capsys):
    says = "print(me.id, view.settings.teams.side, me.chassis.kind)"
    mine = settings(home=brain(tmp_path, says, "raise ValueError"), away="idle")
    mine = mine.model_copy(update={"robots": {}})
    mine = mine.changed({"robots.blue_0.chassis.kind": "two_wheel"})
    for number in range(1, 5):
        Tournament(mine, duration=0.3, from_anywhere=True).play(number)
    said = [line for line in capsys.readouterr().out.splitlines() if line != "loaded"]
    assert said == [
        f"{robot} {side} two_wheel"
        for robot in ("blue_0", "yellow_0")
        for side in ("left", "right")
    ]


@pytest.mark.parametrize(
    "lines, complaint",
    [
        (["1 / 0"], "ZeroDivisionError"),
        (["while True:", "    try: sum(range(999))", "    except Exception: pass"], "took over"),
    ],
)
def test_a_failing_brain_is_shown_once_and_the_other_team_plays_on(tmp_path, lines, complaint):
    flags = ("--game", "1v1", "--from-anywhere", 2, "--duration", 15)
    done = tournament("--away", brain(tmp_path, *lines), *flags)
    result = json.loads(done.stdout)
    assert (result["failures"], result["scored"]) == ({"home": 0, "away": 2}, 2)
    assert done.stderr.count("Traceback") == 1
    assert complaint in done.stderr


def test_a_brain_that_waits_for_ever_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(lockstep, "_BLOCKED_LIMIT", 0.2)
    sleeper = settings(home=brain(tmp_path, "time.sleep(999)"))
    played = Tournament(sleeper, duration=0.5, from_anywhere=True).play(1)
    assert "took over" in played.result.home.failure


@pytest.mark.parametrize("flags", [("--home", "defualt"), ("--duration", "nan"), ("--loss", 20)])
def test_a_mistake_exits_with_2(flags):
    done = tournament(*flags)
    assert (done.returncode, done.stdout) == (2, "")
    assert "Traceback" not in done.stderr


def test_a_crashed_worker_is_reported(tmp_path):
    done = tournament("--home", brain(tmp_path, "os._exit(3)"))
    assert done.returncode == 2
    assert "process died" in done.stderr


@pytest.mark.parametrize("send, number", [(os.killpg, signal.SIGINT), (os.kill, signal.SIGKILL)])
def test_no_worker_outlives_it(send, number):
    command = [*COMMAND, "--matches", "500", "--duration", "2", "--jobs", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as process:
        try:
            process.stderr.readline()
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
            send(process.pid, number)
            assert process.wait(30) != 0
            assert len(children) == 2
            eventually(lambda: not any(alive(int(pid)) for pid in children))
            assert b"Traceback" not in process.stderr.read()
        finally:
            process.kill()


def test_trials_include_walls_and_corners_and_nobody_rescues_the_ball():
    idle = settings(home="idle", away="idle").changed({"rules.stuck_time": 1})
    played = [Tournament(idle, duration=1.5, from_anywhere=True).play(n) for n in range(1, 11)]
    assert [each.result.seconds for each in played] == pytest.approx([1.5] * 10)
    assert sum(wall_distance(idle.pitch, each.ball) < 0.03 for each in played) >= 3
    assert any(abs(each.ball.x) > 1.19 and abs(each.ball.y) > 0.58 for each in played)
    assert trial_summary(played)["share"] == 0


@pytest.mark.parametrize(
    "flaws, lag",
    [(NoiseModel(vision_delay=0.335), 0.3), (NoiseModel(lost_commands=1), None)],
)
def test_home_alone_suffers_its_own_imperfections(tmp_path, flaws, lag):
    spinner = brain(tmp_path, "return Face(me.position + Vec.polar(me.heading + 1))")
    both = settings(home=spinner, away=spinner)
    match = LockstepMatch(both, home_imperfections=flaws, placement=LockstepMatch(both).truth)
    began = {}
    while match.time < 1:
        match.step()
        for robot in match.truth.robots:
            if abs(robot.spin) > 0.5:
                began.setdefault(robot.id.team, match.time)
    if lag:
        assert began[Team.BLUE] - began[Team.YELLOW] == pytest.approx(lag, abs=0.07)
    else:
        assert list(began) == [Team.YELLOW]


def test_the_interval_is_wilsons():
    assert wilson_interval(8, 10) == pytest.approx((0.4902, 0.9433), abs=1e-4)
    assert wilson_interval(0, 20) == pytest.approx((0.0, 0.1611), abs=1e-4)


def test_the_bench_has_every_brain_beside_its_baseline():
    figures = measure("1v1", seconds=4.0)
    assert figures["planning"]["idle"]["times_idle"] == 1
    assert figures["planning"]["default"]["median_ms"] > 0
    assert set(figures["times_real_time"]) == {"default", "idle", "physics"}
