"""The `robosoccer` command."""

import errno
import importlib
import os
import re
import sys
from typing import Annotated, NoReturn

import typer

from robosoccer_bringup.ros_environment import (
    drop_foreign_variables,
    explaining_security,
    prefer_own_ros,
)
from robosoccer_cli.commands.options import new_app, stderr
from robosoccer_core.errors import USER_ERROR_CODE, UserError
from robosoccer_core.resources import release_version

COMMANDS = (
    *("match", "start", "stop", "replay", "report", "tournament", "scenario", "bench"),
    *("init", "doctor", "calibrate", "detect", "flash", "radio", "wiring", "send"),
    *("swarm", "humanoid"),
)
"""Each is a module of `robosoccer_cli.commands`, with a function of its name or a Typer `app`."""

_START_NODES = ("match", "start", "stop", "replay", "bench", "doctor", "swarm", "humanoid")
_HOME = re.compile(r"^(--[\w-]+=)?(~[^/]*/.*)$", re.DOTALL)
_BAD_PATHS = (errno.EACCES, errno.ELOOP, errno.ENAMETOOLONG)


def main() -> None:
    prefer_own_ros()
    arguments = [_with_home_expanded(argument) for argument in sys.argv[1:]]
    for note in drop_foreign_variables():
        if arguments and arguments[0] in _START_NODES:
            stderr.print(note)
    os.environ.pop("RCUTILS_LOGGING_USE_STDOUT", None)  # which is kept for the result
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")  # our arrays are small, and idle pools spin
    try:
        with explaining_security():
            build_app(arguments[:1])(arguments, prog_name="robosoccer")
    except UserError as error:
        _exit_with_error(str(error))
    except OSError as error:  # even asking whether a path exists can fail
        if not (error.filename and error.errno in _BAD_PATHS):
            raise
        _exit_with_error(f"cannot use {error.filename}: {error.strerror}; check the path")
    except RuntimeError as error:
        if "home directory" not in str(error):  # pathlib has no type for this
            raise
        _exit_with_error("a path begins with ~NAME, but there is no such user; write ~/NAME")


def _with_home_expanded(argument: str) -> str:
    """Expands the ~ that a shell leaves in `"~/my brain.py"` and `--config=~/pitch.yaml`."""
    return _HOME.sub(lambda found: (found[1] or "") + os.path.expanduser(found[2]), argument)  # noqa: PTH111


def _show_version(asked: bool) -> None:
    if asked:
        print(f"robosoccer {release_version()}")
        raise typer.Exit


def _robosoccer(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Robot football on ROS 2."""


def _exit_with_error(reason: str) -> NoReturn:
    stderr.print(f"robosoccer: {reason}")
    sys.exit(USER_ERROR_CODE)


def build_app(first_argument: list[str]) -> typer.Typer:
    """Returns the app with only the command asked for, if one was, so the rest need not load."""
    app = new_app()
    app.callback(no_args_is_help=True)(_robosoccer)
    for name in [name for name in first_argument if name in COMMANDS] or COMMANDS:
        module = importlib.import_module(f"robosoccer_cli.commands.{name}")
        if not hasattr(module, "app"):
            app.command()(getattr(module, name))
        elif module.app.registered_callback:  # it has subcommands
            app.add_typer(module.app, name=name)
        else:
            app.registered_commands += module.app.registered_commands
    return app
