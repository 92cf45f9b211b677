"""`robosoccer start`."""

import time


def start() -> None:
    """Tell the referee of a running match to begin, or to go on."""
    requested_at = time.monotonic() - time.thread_time()  # before Python and ROS loaded
    from robosoccer_cli import remote
    from robosoccer_core.ros.calls import raise_if_refused
    from robosoccer_core.ros.topics import HALT_LATCH, REFEREE_CALL
    from robosoccer_msgs.srv import RefereeCall

    request = RefereeCall.Request(call=RefereeCall.Request.START)
    raise_if_refused(remote.release(HALT_LATCH, requested_at, RefereeCall, REFEREE_CALL, request))
    print("Started.")
