"""`robosoccer start`."""

import time


def start() -> None:
    """Tell the referee of a running match to begin, or to go on."""
    wished_at = time.monotonic() - time.thread_time()  # before Python and ROS loaded
    from robosoccer_cli import remote
    from robosoccer_core.ros.calls import require_consent
    from robosoccer_core.ros.topics import HALT_LATCH, REFEREE_CALL
    from robosoccer_msgs.srv import RefereeCall

    request = RefereeCall.Request(call=RefereeCall.Request.START)
    require_consent(remote.release(HALT_LATCH, wished_at, RefereeCall, REFEREE_CALL, request))
    print("Started.")
