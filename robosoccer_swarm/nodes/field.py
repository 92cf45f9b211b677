"""The simulated field in real time, with a pty for each brick."""

import itertools
import time

from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.run_folder import simulated_port
from robosoccer_sim.virtual_port import VirtualPort
from robosoccer_swarm.field import STEP, Field
from robosoccer_swarm.nodes import topics
from robosoccer_swarm.team import with_swarm

_MAX_CATCH_UP = 0.2  # s; after a longer stall the lost time is skipped
_STEPS_PER_TRUTH = 3


class FieldNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("swarm_field", ["swarm", "simulator"])
        settings = with_swarm(self.settings)
        self._field = Field(settings)
        ports = (robot.port for robot in settings.robots.values())
        self._ports = {port: VirtualPort(simulated_port(port)) for port in ports}
        self._truth = self.advertise(topics.TRUTH)
        self.start_thread(self._run)

    def close(self) -> None:
        super().close()
        for port in self._ports.values():
            port.close()

    def _run(self) -> None:
        due = time.monotonic()
        for step in itertools.count():
            due = max(due + STEP, time.monotonic() - _MAX_CATCH_UP)
            if self.closing.wait(due - time.monotonic()):
                return
            for name, port in self._ports.items():
                if data := port.read():
                    self._field.write(name, data)
            self._field.step()
            for name, data in self._field.read().items():
                self._ports[name].write(data)
            if step % _STEPS_PER_TRUTH == 0 and self._truth.has_subscribers:
                self._truth.publish(self._field.truth())
