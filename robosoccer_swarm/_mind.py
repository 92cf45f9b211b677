"""All that one robot knows."""

import math
from collections.abc import Generator
from typing import NamedTuple, TypeVar

from robosoccer_comms.nxt_readings import Readings
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.settings import Settings
from robosoccer_swarm.exchanges import Exchange, Help, Location
from robosoccer_swarm.odometry import Odometry, Pose
from robosoccer_swarm.states import Event

_ASTRAY, _ASTRAY_HEADING = 0.3, math.radians(12)  # m, rad
_IDLE = 45.0  # s
_SILENCE = 2.0  # s after which a teammate is taken to have lost its link


class Motion(NamedTuple):
    speed: float = 0.0  # m/s
    spin: float = 0.0  # rad/s


STILL = Motion()
_Result = TypeVar("_Result")
Doing = Generator[Motion, None, _Result]
"""Yields a motion for each reading of the sensors, and returns how it ended."""


class Unfinished(NamedTuple):
    """A heavy object to come back to."""

    position: Vec
    failed_heading: float | None = None  # along which it could not be pushed


class Mind:
    def __init__(self, name: RobotId, start: Pose, settings: Settings) -> None:
        self.name, self.swarm, self.chassis = name, settings.swarm, settings.chassis(name)
        self.odometry = Odometry(start, self.chassis, self.swarm)
        self._nxt = settings.robots[str(name)].nxt
        self.now = 0.0  # s for which it has been running
        self.senses = Readings(0.0, (), frozenset(), None, None, False)
        self.motion = STILL  # what it last asked of its wheels
        self.tape_way = 1  # 1 if it last met the tape going forward, or -1
        self.outside = False  # it has been shoved right over the tape
        self.speed = 0.0  # m/s between its last two readings
        self.stalled = 0.0  # s for which it has driven forward and got nowhere
        self.worked_at = 0.0  # when it last finished a push, or met a stranded teammate
        self.cause = Event.DONE  # what led to this state

        self.teammates: dict[RobotId, Location] = {}
        self.heard_at: dict[RobotId, float] = {}
        self.outbox: list[Exchange] = []
        self.partner: RobotId | None = None
        self.call: Help | None = None  # the one that it is answering
        self.helper_arrived = False
        self.failed_helpers: list[RobotId] = []
        self.unfinished: Unfinished | None = None

    @property
    def pose(self) -> Pose:
        return self.odometry.pose

    @property
    def echo(self) -> float:
        """Metres from its front to the nearest thing that it hears."""
        return math.inf if self.senses.distance is None else self.senses.distance

    @property
    def astray(self) -> bool:
        """So unsure of where it is that it should look for the tape, and for nothing else."""
        odometry = self.odometry
        return odometry.uncertainty > _ASTRAY or odometry.heading_uncertainty > _ASTRAY_HEADING

    @property
    def at_edge(self) -> bool:
        return self.senses.at_tape or self.outside

    @property
    def sees_tape(self) -> bool:
        darker = (self.senses.light or 0.0) <= self._nxt.tape_threshold
        return darker == (self._nxt.tape == "dark")

    def inside(self, point: Vec, margin: float = 0.0) -> bool:
        return max(abs(point.x), abs(point.y)) < self.swarm.size / 2 - margin

    def alive(self, teammate: RobotId) -> bool:
        return self.now - self.heard_at.get(teammate, -math.inf) < _SILENCE

    def minded(self) -> list[Location]:
        """When there is nothing else left to do, it also looks close to a stranded teammate."""
        bold = self.now > self.worked_at + _IDLE
        return [each for name, each in self.teammates.items() if not bold or self.alive(name)]

    def teammate_ahead(self, reach: float, width: float) -> Location | None:
        """One whose centre is within `width` to a side, and `reach` ahead; behind if negative."""
        for teammate in self.minded():
            ahead, aside = self.pose.local(teammate.pose.position)
            if 0 < ahead / reach < 1 and abs(aside) < width:
                return teammate
        return None

    def loyal_partner(self) -> Location | None:
        """Its partner, as long as that one answers and still says so too."""
        partner = self.teammates.get(self.partner) if self.partner else None
        loyal = partner and partner.partner == self.name and self.alive(partner.robot)
        return partner if loyal else None
