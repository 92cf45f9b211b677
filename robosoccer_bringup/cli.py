"""The `robosoccer` command."""

import errno
import importlib
import os
import sys
from typing import NoReturn

import typer

from robosoccer_bringup.commands.options import new_app, stderr
from robosoccer_core.errors import UserError

COMMANDS = (
    *("match", "start", "stop", "replay", "report", "tournament", "scenario", "bench"),
    *("init", "doctor", "calibrate", "detect", "flash", "radio", "wiring", "send"),
    *("swarm", "humanoid"),
)
"""Each is a module of `robosoccer_bringup.commands`, with a Typer `app`."""

_MISTAKE = 2
_BAD_PATHS = (errno.EACCES, errno.ELOOP, errno.ENAMETOOLONG)


def main() -> None:
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")  # our arrays are small, and idle pools spin
    try:
        _app(sys.argv[1:2])(prog_name="robosoccer")
    except UserError as error:
        _refuse(str(error))
    except OSError as error:  # even asking whether a path exists can fail
        if not (error.filename and error.errno in _BAD_PATHS):
            raise
        _refuse(f"cannot use {error.filename}: {error.strerror}; check the path")
    except RuntimeError as error:
        if "home directory" not in str(error):  # pathlib has no type for this
            raise
        _refuse("a path begins with ~NAME, but there is no such user; write ~/NAME")


def _refuse(reason: str) -> NoReturn:
    stderr.print(f"robosoccer: {reason}")
    sys.exit(_MISTAKE)


def _app(first_argument: list[str]) -> typer.Typer:
    """With only the command that was asked for, if one was, so that the rest need not load."""
    app = new_app()
    app.callback(no_args_is_help=True, help="Robot football on ROS 2.")(lambda: None)
    for name in [name for name in first_argument if name in COMMANDS] or COMMANDS:
        command: typer.Typer = importlib.import_module(f"robosoccer_bringup.commands.{name}").app
        has_subcommands = len(command.registered_commands) > 1 or command.registered_callback
        if has_subcommands:
            app.add_typer(command, name=name)
        else:
            command.registered_commands[0].name = name
            app.registered_commands += command.registered_commands
    return app
