"""Says whether the swarm may move. Real robots wait for a person, and again after a stop."""

from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId
from robosoccer_core.ros import topics as common
from robosoccer_core.ros.latch_server import halt_server
from robosoccer_core.ros.node import SettingsNode
from robosoccer_msgs.srv import RefereeCall
from robosoccer_swarm.exchanges import Location
from robosoccer_swarm.nodes import topics
from robosoccer_swarm.team import with_swarm


class StarterNode(SettingsNode):
    """Answers to the referee's service, so that `robosoccer start` works as in a match."""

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
            self._roll_call = self.subscribe(topics.LOCATIONS, self._tick_off)
        self._halt_latch = halt_server(self, self._start)
        self.subscribe(common.EMERGENCY_STOPPED, self._note_stop)
        self.create_service(RefereeCall, common.REFEREE_CALL, self._obey)

    def _run(self, running: bool) -> None:
        if self._awaited:
            self._awaited.clear()
            self.destroy_subscription(self._roll_call)
        self.remember("running", running)
        self._running.publish(running)

    def _tick_off(self, location: Location) -> None:
        if self._awaited == {location.robot}:
            self._run(True)
        self._awaited.discard(location.robot)

    def _note_stop(self, stopped: bool) -> None:
        self._stopped = stopped
        if stopped and self._real:
            self._halt()

    def _start(self) -> None:
        if self._stopped:
            raise UserError("the emergency stop is latched; release it first")
        self._halt_latch.release()
        self._run(True)

    def _halt(self) -> None:
        self._run(False)
        self._halt_latch.press()

    def _obey(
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
