"""Publishes whether the swarm may move. Real robots wait for Start, and again after a stop."""

from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId
from robosoccer_core.ros import topics as common
from robosoccer_core.ros.latch_server import halt_server
from robosoccer_core.ros.node import SettingsNode
from robosoccer_msgs.srv import RefereeCall
from robosoccer_swarm.messages import Location
from robosoccer_swarm.nodes import topics
from robosoccer_swarm.team import with_swarm


class StarterNode(SettingsNode):
    """Serves the referee's service, so that `robosoccer start` works as in a match."""

    def __init__(self) -> None:
        super().__init__("swarm_starter", [])
        settings = with_swarm(self.settings)
        self._real, self._stopped = settings.has_real_robots, False
        self._awaited: set[RobotId] = set()
        self._running = self.advertise(topics.RUNNING)
        remembered = self.recall("running")
        self._running.publish(bool(remembered) and not self._real)
        if remembered is None and settings.swarm.auto_start and not self._real:
            self._awaited = set(settings.driven())
            self._locations = self.subscribe(topics.LOCATIONS, self._on_location)
        self._halt_latch = halt_server(self, self._start)
        self.subscribe(common.EMERGENCY_STOPPED, self._on_stop)
        self.create_service(RefereeCall, common.REFEREE_CALL, self._on_call)

    def _set_running(self, running: bool) -> None:
        if self._awaited:
            self._awaited.clear()
            self.destroy_subscription(self._locations)
        self.remember("running", running)
        self._running.publish(running)

    def _on_location(self, location: Location) -> None:
        if self._awaited == {location.robot}:
            self._set_running(True)
        self._awaited.discard(location.robot)

    def _on_stop(self, stopped: bool) -> None:
        self._stopped = stopped
        if stopped and self._real:
            self._halt()

    def _start(self) -> None:
        if self._stopped:
            raise UserError("the emergency stop is latched; release it first")
        self._halt_latch.release()
        self._set_running(True)

    def _halt(self) -> None:
        self._set_running(False)
        self._halt_latch.press()

    def _on_call(
        self, call: RefereeCall.Request, answer: RefereeCall.Response
    ) -> RefereeCall.Response:
        calls = {call.START: self._start, call.HALT: self._halt}
        try:
            if call.call not in calls:
                raise UserError("a swarm can only be started or halted")
            calls[call.call]()
        except UserError as error:
            answer.reason = str(error)
        else:
            answer.accepted = True
        return answer
