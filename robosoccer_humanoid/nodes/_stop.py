"""The emergency stop of a simulation, which has no bridge."""

from std_srvs.srv import SetBool

from robosoccer_core.latch import Latch
from robosoccer_core.ros import topics
from robosoccer_core.ros.latch_server import LatchServer
from robosoccer_core.ros.node import SettingsNode


class EmergencyStop:
    def __init__(self, node: SettingsNode) -> None:
        self._server = LatchServer(node, topics.STOP_LATCH, Latch(), lambda: self._set(False))
        self._stopped = node.advertise(topics.EMERGENCY_STOPPED)
        self._stopped.publish(False)
        node.create_service(SetBool, topics.EMERGENCY_STOP, self._obey)

    @property
    def latched(self) -> bool:
        return bool(self._server.latch.id)

    def _obey(self, request: SetBool.Request, response: SetBool.Response) -> SetBool.Response:
        self._set(request.data)
        response.success = True
        return response

    def _set(self, stopped: bool) -> None:
        if stopped:
            self._server.press()
        else:
            self._server.release()
        self._stopped.publish(stopped)
