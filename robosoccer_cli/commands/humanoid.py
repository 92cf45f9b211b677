"""`robosoccer humanoid`."""

import inspect
import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from robosoccer_cli.commands import _humanoid_match, _humanoid_vision, options
from robosoccer_cli.commands.options import LONGEST_RUN, number, stderr

if TYPE_CHECKING:
    from robosoccer_humanoid.trials import SimulatedRobot

_WALK_PLOTTED = 4.0  # s

app = options.new_app()
app.callback(no_args_is_help=True, help="A Nao-class humanoid.")(lambda: None)
app.command()(_humanoid_match.match)
app.command()(_humanoid_vision.solo)
app.command()(_humanoid_vision.see)
app.command()(_humanoid_vision.colours)


class _Foot(str, Enum):
    LEFT = "left"
    RIGHT = "right"


class _Kick(str, Enum):
    STANDING = "standing"
    SIDE = "side"
    WALK = "walk"


class _Fall(str, Enum):
    FRONT = "front"
    BACK = "back"
    SIDE = "side"


@dataclass(frozen=True)
class _Trial:
    """The flags that every command which runs the body in MuJoCo has."""

    film: Annotated[Path | None, typer.Option(help="Save a film strip.", metavar="FILE.png")] = None
    plot: Annotated[
        Path | None, typer.Option(help="Plot the ZMP and torso.", metavar="FILE.png")
    ] = None
    config: options.Config = None
    headless: Annotated[bool, typer.Option("--headless", help="Run flat out, with no window.")] = (
        False
    )
    seed: options.Seed = None
    as_json: options.Json = False

    def robot(self, **more: float) -> AbstractContextManager["SimulatedRobot"]:
        from robosoccer_cli.commands._humanoid_trial import simulated_robot

        return simulated_robot(self.config, self.seed, self.film, self.plot, self.headless, **more)

    def report(self, result: dict[str, Any]) -> None:
        if self.as_json:
            options.print_json(result)
            return
        for name, value in result.items():
            shown = ", ".join(value) if isinstance(value, list) else value
            print(f"{name:18} {f'{value:.3f}' if isinstance(value, float) else shown}")


def _trial_command(command: Callable[..., None]) -> None:
    """Registers a command whose first argument is a `_Trial`, with those flags after its own."""
    _, *own = inspect.signature(command).parameters.values()
    shared = inspect.signature(_Trial).parameters

    def run(**flags: Any) -> None:
        command(_Trial(**{name: flags.pop(name) for name in shared}), **flags)

    run.__signature__ = inspect.Signature([*own, *shared.values()])  # type: ignore[attr-defined]
    app.command(command.__name__, help=command.__doc__)(run)


@_trial_command
def walk(
    trial: _Trial,
    vx: Annotated[float, number("Speed forwards.", "M_S")] = 0.2,
    vy: Annotated[float, number("Speed to the left.", "M_S")] = 0.0,
    turn: Annotated[float, number("Turning to the left.", "RAD_S")] = 0.0,
    duration: Annotated[float, number("Simulated seconds.", "S", 0.01, LONGEST_RUN)] = 10.0,
) -> None:
    """Walk in MuJoCo, and measure how far it went."""
    from robosoccer_humanoid import trials
    from robosoccer_humanoid.steps import Velocity
    from robosoccer_humanoid.walk import within_limits

    with trial.robot(plotted=_WALK_PLOTTED) as robot:
        wanted = Velocity(vx, vy, turn)
        if (slowed := within_limits(wanted, robot.motion.settings.gait)) != wanted:
            speeds = "--vx {:.3g} --vy {:.3g} --turn {:.3g}".format(*slowed)
            stderr.print(f"That is past the top speeds in humanoid.gait; walking at {speeds}.")
        trial.report(trials.walk(robot, wanted, duration))


@_trial_command
def kick(
    trial: _Trial,
    kind: Annotated[_Kick, typer.Option(help="Which kick.")] = _Kick.STANDING,
    foot: Annotated[_Foot, typer.Option(help="The kicking foot.")] = _Foot.LEFT,
) -> None:
    """Kick a ball in MuJoCo, and measure where it stops."""
    from robosoccer_humanoid import trials
    from robosoccer_humanoid.motion import Kick
    from robosoccer_humanoid.steps import Side

    with trial.robot() as robot:
        trial.report(trials.kick(robot, Kick(kind.value), Side[foot.name]))


@_trial_command
def getup(
    trial: _Trial,
    fall: Annotated[_Fall, typer.Option(help="What it is pushed onto.")] = _Fall.FRONT,
    battery: Annotated[float, number("The charge left, from 0 to 1.", "SHARE", 0, 1)] = 1.0,
) -> None:
    """Push the robot over in MuJoCo, and see whether it gets up."""
    from robosoccer_humanoid import trials

    with trial.robot(battery=battery) as robot:
        trial.report(trials.get_up(robot, trials.FALLS[fall.value]))


@_trial_command
def play(
    trial: _Trial,
    motion: Annotated[str, typer.Argument(help="A motion's name, such as dive, or its file.")],
    side: Annotated[_Foot, typer.Option(help="Right plays its mirror image.")] = _Foot.LEFT,
) -> None:
    """Play a keyframe motion in MuJoCo, starting from standing."""
    from robosoccer_humanoid import trials
    from robosoccer_humanoid.keyframes import read_script
    from robosoccer_humanoid.steps import Side

    with trial.robot() as robot:
        if Path(motion).suffix or os.sep in motion:
            robot.motion.scripts[motion] = read_script(Path(motion).expanduser())
        trial.report(trials.perform(robot, motion, Side[side.name]))


@app.command()
def urdf() -> None:
    """Print the robot's URDF."""
    from robosoccer_humanoid import model_files

    print(model_files.urdf(), end="")


@app.command()
def node(
    config: options.Config = None,
    body: Annotated[
        str | None, typer.Option(help="A real robot's driver.", metavar="MODULE:FUNCTION")
    ] = None,
) -> None:
    """Run the motion node, with DDS kept to this machine."""
    import json

    from robosoccer_bringup import executables
    from robosoccer_bringup.domain import join_domain

    stderr.print(f"The motion node is in ROS domain {join_domain()}. Ctrl-C ends it.")
    command = [sys.executable, executables.__file__, "humanoid_motion", "--ros-args"]
    for name, value in options.given({"config": config, "body": body}).items():
        command += ["-p", f"{name}:={json.dumps(str(value), ensure_ascii=False)}"]
    os.execv(sys.executable, command)
