"""`robosoccer start`."""

from robosoccer_bringup.commands import options
from robosoccer_core.errors import UserError

app = options.new_app()


@app.command()
def start() -> None:
    """Tell the referee of a running match to begin, or to go on."""
    from robosoccer_bringup.remote import call
    from robosoccer_core.ros.topics import REFEREE_CALL
    from robosoccer_msgs.srv import RefereeCall

    answer = call(RefereeCall, REFEREE_CALL, RefereeCall.Request(call=RefereeCall.Request.START))
    if not answer.accepted:
        raise UserError(answer.reason)
    print("Started.")
