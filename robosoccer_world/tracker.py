"""Turns detections into the world as it will be when the next command takes effect."""

import math
from collections.abc import Iterable

from robosoccer_core.commands import Commands, RobotStatus
from robosoccer_core.detections import Detections, RobotDetection
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.kinematics import reachable
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_world._ball_track import BallTrack
from robosoccer_world._orders import Orders
from robosoccer_world._possession import Possession
from robosoccer_world._robot_track import RobotTrack
from robosoccer_world._squad import Squad

_BEYOND_WALLS = 0.3  # m that a poor calibration may put something which is on the pitch
_OVERLAP = 0.1  # m between centres, too near for two robots
_JUST_SEEN = 0.3  # s
_LONGEST_GAP = 100.0  # s; keeps the arithmetic finite when a clock leaps


class Tracker:
    """Follows the ball and every robot. Its only clock is the stamps of the detections."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._unanswering: set[RobotId] = set()
        self._reset()
        self.configure(settings)

    def _reset(self) -> None:
        self._world: World | None = None
        self._orders: dict[RobotId, Orders] = {}
        self._squads = {team: Squad(team, self._settings) for team in Team}
        self._possession = Possession(self._settings)
        self._ball = BallTrack(self._settings, self._possession)

    def configure(self, settings: Settings) -> None:
        """Takes new settings, and keeps what it has tracked."""
        self._settings = settings
        self._chassis = {robot: entry.chassis for robot, entry in settings.driven().items()}
        self._extent = Vec(
            settings.pitch.length / 2 + settings.pitch.goal_depth + _BEYOND_WALLS,
            settings.pitch.width / 2 + _BEYOND_WALLS,
        )
        for squad in self._squads.values():
            squad.configure(settings)
        self._possession.configure(settings)
        self._ball.configure(settings)

    def commanded(self, commands: Commands) -> None:
        """Notes commands that were sent. They act `tracking.command_delay` after their stamp."""
        for command in commands.robots:
            numbers = (commands.stamp, *command.velocity, command.spin)
            if command.id not in self._unanswering and math.isfinite(sum(numbers)):
                chassis = self._chassis.get(command.id) or self._settings.chassis(command.id)
                velocity, spin = reachable(chassis, command.velocity, command.spin)
                if command.id not in self._orders:
                    self._orders[command.id] = Orders()
                self._orders[command.id].add(commands.stamp, (*velocity, spin))

    def reported(self, statuses: Iterable[RobotStatus]) -> None:
        """Notes the robots' ball sensors, and which of them do not hear their commands."""
        statuses = tuple(statuses)
        self._possession.report(statuses)
        for status in statuses:
            if status.connected:
                self._unanswering.discard(status.id)
            else:
                self._unanswering.add(status.id)

    def update(self, detections: Detections) -> World:
        """Takes in one frame. A stamp older than the last one starts afresh."""
        now = detections.stamp
        if not math.isfinite(now):
            return self._world or World(0.0, detections.frame, None, ())
        if self._world and now < self._world.stamp:
            self._reset()
        seconds = min(now - self._world.stamp, _LONGEST_GAP) if self._world else 0.0
        lead = self._settings.tracking.command_delay

        tracks = self._follow_robots(detections.robots, now, seconds)
        for orders in self._orders.values():
            orders.forget_before(now - lead)
        ball = detections.ball
        seen = ball.position if ball and self._on_pitch(ball.position) else None
        self._ball.update(seen, [track.present() for track in tracks], seconds)

        robots = tuple([track.predicted(now, self._orders.get(track.id)) for track in tracks])
        self._world = World(now, detections.frame, self._ball.predicted(robots, lead), robots, lead)
        return self._world

    def _follow_robots(
        self, sightings: Iterable[RobotDetection], now: float, seconds: float
    ) -> list[RobotTrack]:
        for track in self._tracks():
            track.advance(now, seconds, self._orders.get(track.id))
        sound = [s for s in sightings if self._on_pitch(s.position) and math.isfinite(s.heading)]
        left_over = [
            (squad, *squad.match([seen for seen in sound if seen.id.team is team]))
            for team, squad in self._squads.items()
        ]
        for squad, strangers, unseen in left_over:
            if strangers or unseen:
                squad.adopt([seen for seen in strangers if self._is_vacant(seen.position)], unseen)
            squad.tidy()
        return self._tracks()

    def _tracks(self) -> list[RobotTrack]:
        return [track for squad in self._squads.values() for track in squad.tracks]

    def _is_vacant(self, position: Vec) -> bool:
        """If not, a plate there was found twice, or taken for the other team's."""
        return not any(
            track.age < _JUST_SEEN and track.position.distance(position) < _OVERLAP
            for track in self._tracks()
        )

    def _on_pitch(self, position: Vec) -> bool:
        """False for NaN too."""
        return abs(position.x) <= self._extent.x and abs(position.y) <= self._extent.y
