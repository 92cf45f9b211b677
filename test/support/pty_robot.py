"""A robot on blocks at the end of a pty: the firmware in real time, with its wheels in the air."""

import os
import select
import threading
import time

from support.robot_bench import Bench

from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.mcu import HostMcu
from robosoccer_sim.virtual_port import VirtualPort

_STEP = 0.01  # s, the bench's


class PtyRobot:
    def __init__(self, link):
        self.link = link
        self.received = []  # (time, bytes)
        self.powered_at = None  # when a wheel last had power
        self._bench = Bench(HostMcu(RobotSettings()), RobotSettings())
        self._port = None
        self._lock = threading.Lock()
        self._closing = False
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self):
        self.plug()
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._closing = True
        self._thread.join()
        self.unplug()

    @property
    def driving(self):
        return self.powered_at is not None and time.monotonic() - self.powered_at < 5 * _STEP

    def plug(self):
        self._port = VirtualPort(self.link)

    def unplug(self):
        with self._lock:
            port, self._port = self._port, None
        if port:
            port.close()

    def press_reset(self):
        with self._lock:
            self._bench.mcu.restart()

    def _run(self):
        due = time.monotonic()
        while not self._closing:
            with self._lock:
                ports = [self._port] if self._port else []
                wait = max(0.0, due - time.monotonic())
                if select.select(ports, [], [], wait)[0] and (data := ports[0].read()):
                    self.received.append((time.monotonic(), data))
                    self._bench.mcu.write(data)
                while due <= time.monotonic():
                    self._bench.step()
                    if any(self._bench.motors.wheels):
                        self.powered_at = due
                    due += _STEP
                for port in ports:
                    port.write(self._bench.mcu.read())
            os.sched_yield()
