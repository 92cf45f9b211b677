"""`robosoccer stop`."""

import time
from typing import Annotated

import typer

from robosoccer_cli.commands import options
from robosoccer_core.errors import UserError


def stop(
    release: Annotated[
        bool,
        typer.Option(
            "--release", help="Let the robots move again, unless it is pressed anew meanwhile."
        ),
    ] = False,
) -> None:
    """Latch the emergency stop of a running match."""
    requested_at = time.monotonic() - time.thread_time()  # before Python and ROS loaded
    from std_srvs.srv import SetBool

    from robosoccer_cli import remote
    from robosoccer_core.ros.topics import EMERGENCY_STOP, STOP_LATCH

    call = SetBool, EMERGENCY_STOP, SetBool.Request(data=not release)
    answer = remote.release(STOP_LATCH, requested_at, *call) if release else remote.call(*call)
    if not answer.success:
        raise UserError(answer.message)
    print("Released." if release else "Stopped. `robosoccer stop --release` lets them move again.")
    if answer.message:
        options.stderr.print(f"robosoccer: {answer.message}")
