"""A robot on blocks at the end of a pty: the firmware in real time, with its wheels in the air."""

import contextlib
import select
import threading
import time

from support.graph import eventually
from support.robot_bench import Bench

from robosoccer_comms.protocols.framing import Deframer
from robosoccer_comms.protocols.rf import codec as rf
from robosoccer_core.geometry import Vec
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.mcu import HostMcu
from robosoccer_sim.virtual_port import VirtualPort

_STEP = 0.01  # s, the bench's


def one_real_robot(robot, more=""):
    """A settings file in which blue is this robot. It never gets to the ball, so it never rests."""
    file = robot.link.with_name("pitch.yaml")
    file.write_text(
        "game: 1v1\nteams: {away: idle}\nconsole: {port: 0}\n"
        "rules: {half_duration: 3000, stuck_time: 600}\n"
        f"robots:\n  blue_0: {{port: {robot.link}}}\n  yellow_0: {{}}\n{more}"
    )
    return file


class PtyRobot:
    def __init__(self, link):
        self.link = link
        self.received = []  # (time, bytes)
        self.powered_at = None  # when a wheel last had power
        self._bench = Bench(HostMcu(RobotSettings()), RobotSettings())
        self._now = time.monotonic()  # as far as the firmware has run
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

    def drives_after(self, moment):
        """Wait until a wheel has power later than this, and say when."""
        return eventually(lambda: (at := self.powered_at) and at > moment and at, "it to drive")

    def seconds_to_stand(self, still_for=0.6):
        """From now until its wheels lose power, and stay without."""
        now = time.monotonic()
        eventually(
            lambda: self._now - max(now, self.powered_at or 0) > still_for, "it to stand", 15
        )
        return (self.powered_at or now) - now

    def packets(self):
        deframer = Deframer()
        return [(at, packet) for at, data in list(self.received) for packet in deframer.feed(data)]

    def first_stop_order_after(self, moment):
        stop = rf.velocity(Vec(), 0.0)
        return next(at for at, packet in self.packets() if at > moment and stop in packet.payload)

    def hears_a_new_session(self):
        now, hello = time.monotonic(), rf.hello("1", 0).payload[:1]
        eventually(lambda: any(at > now and p.payload[:1] == hello for at, p in self.packets()))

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
            with contextlib.suppress(OSError, ValueError):  # it has just been unplugged
                wait = max(0.0, due - time.monotonic())
                select.select([self._port] if self._port else [], [], [], wait)
            with self._lock:
                while due <= time.monotonic():
                    self._bench.step()
                    if any(self._bench.motors.wheels):
                        self.powered_at = due
                    self._now = due
                    due += _STEP
                if self._port:
                    if data := self._port.read():
                        self.received.append((time.monotonic(), data))
                        self._bench.mcu.write(data)
                    self._port.write(self._bench.mcu.read())
