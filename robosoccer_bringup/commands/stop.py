"""`robosoccer stop`."""

from typing import Annotated

import typer

from robosoccer_bringup.commands import options
from robosoccer_core.errors import UserError

app = options.new_app()


@app.command()
def stop(
    release: Annotated[bool, typer.Option("--release", help="Let the robots move again.")] = False,
) -> None:
    """Latch the emergency stop of a running match."""
    from std_srvs.srv import SetBool

    from robosoccer_bringup.remote import call
    from robosoccer_core.ros.topics import EMERGENCY_STOP

    answer = call(SetBool, EMERGENCY_STOP, SetBool.Request(data=not release))
    if not answer.success:
        raise UserError(answer.message)
    print("Released." if release else "Stopped. `robosoccer stop --release` lets them move again.")
