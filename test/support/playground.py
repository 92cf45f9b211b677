"""A simulation whose robots are driven over `rf`, with no tracker or planner."""

from robosoccer_comms.bridge import Bridge
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings import load_settings
from robosoccer_core.world import World
from robosoccer_sim.simulation import Simulation

BLUE, YELLOW = RobotId(Team.BLUE, 0), RobotId(Team.YELLOW, 0)
FRAME = 1 / 30


class Playground:
    def __init__(self, *robots, ball=None, game="1v1", changes=None):
        self.settings = load_settings(game).changed(changes or {})
        self.simulation = Simulation(self.settings)
        self.bridge = Bridge(self.settings.driven(), seed=0)
        self.time = 0.0
        self.run(2 * FRAME)  # the handshake
        self.simulation.place(World(0.0, 0, ball, robots))

    @property
    def truth(self):
        return self.simulation.truth(self.time, 0)

    @property
    def ball(self):
        return self.truth.ball

    @property
    def blue(self):
        return self.truth.robot(BLUE)

    @property
    def yellow(self):
        return self.truth.robot(YELLOW)

    def run(self, seconds, *commands):
        """Send the commands in every frame, and return the truth after each."""
        history = []
        for _ in range(round(seconds / FRAME)):
            self.bridge.command(commands, self.time)
            for port, data in self.bridge.poll(self.time).items():
                self.simulation.write(port, data)
            self.simulation.step(FRAME)
            self.time += FRAME
            for port, data in self.simulation.read().items():
                self.bridge.receive(port, data, self.time)
            history.append(self.truth)
        return history
