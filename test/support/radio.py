"""A bridge and robots on benches, joined by a radio that can be made as bad as wanted."""

from random import Random

from support.robot_bench import Bench

from robosoccer_comms.bridge import Bridge
from robosoccer_comms.protocols.framing import checksum
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.mcu import HostMcu

PORT = "sim"
ROBOTS = [RobotId(team, number) for team in Team for number in range(2)]


def robot_settings(count, **shared):
    return {ROBOTS[i]: RobotSettings(address=str(i + 1), **shared) for i in range(count)}


class Air:
    """One direction of the radio. Each share is the chance that it befalls a packet."""

    def __init__(self, seed=0, loss=0.0, corruption=0.0, duplication=0.0, splitting=0.0):
        self.loss, self.corruption = loss, corruption
        self.duplication, self.splitting = duplication, splitting
        self._random = Random(seed)
        self._held = b""

    def carry(self, data):
        random, arriving = self._random, self._held
        for line in data.splitlines(keepends=True):
            if random.random() < self.loss:
                continue
            for _ in range(1 + (random.random() < self.duplication)):
                arriving += self._damaged(line) if random.random() < self.corruption else line
        cut = random.randint(0, len(arriving)) if random.random() < self.splitting else None
        self._held = b"" if cut is None else arriving[cut:]
        return arriving[:cut]

    def _damaged(self, line):
        """Half of the damage is of the worst kind: the outer checksum happens to stay right."""
        random, text = self._random, bytearray(line[:-4])
        at = random.choice((0, 2, random.randrange(len(text))))
        if random.random() < 0.5:
            text[at] = random.choice(b"ABC1234\xff\n")
        else:
            del text[at : random.randint(at + 1, len(text))]
        return bytes(text) + (
            checksum(bytes(text)) + b"\r\n" if random.random() < 0.5 else line[-4:]
        )


class Radio:
    def __init__(self, count=1, **shared):
        self.robots = robot_settings(count, **shared)
        self.bridge = Bridge(self.robots, seed=1)
        self.benches = [Bench(HostMcu(robot), robot) for robot in self.robots.values()]
        self.down, self.up = Air(), Air()
        self.ms = 0
        self.written = []  # (time, bytes)

    @property
    def now(self):
        return self.ms / 1000

    def step(self):
        written = self.bridge.poll(self.now).get(PORT, b"")
        if written:
            self.written.append((self.now, written))
        heard = self.down.carry(written)
        for bench in self.benches:
            bench.mcu.write(heard)
            bench.step()
        self.ms += 10
        answers = b"".join(bench.mcu.read() for bench in self.benches)
        self.bridge.receive(PORT, self.up.carry(answers), self.now)

    def wait(self, ms):
        for _ in range(ms // 10):
            self.step()
        return self

    def play(self, *commands, frames=1):
        for _ in range(frames):
            self.bridge.command(commands, self.now)
            self.wait(30)
