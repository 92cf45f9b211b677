"""Turns detections into the world as it will be when the next command takes effect."""

import math
from collections import defaultdict
from collections.abc import Iterable

from robosoccer_core.commands import Commands, RobotStatus
from robosoccer_core.detections import Detections, RobotDetection
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.kinematics import reachable
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_world.tracker.association import TrackAssociator
from robosoccer_world.tracker.ball_track import BallTrack
from robosoccer_world.tracker.command_history import CommandHistory
from robosoccer_world.tracker.robot_track import RobotTrack

_BEYOND_WALLS = 0.3  # m that a poor calibration may put something which is on the pitch
_OVERLAP = 0.1  # m between centres, too near for two robots
_JUST_SEEN = 0.3  # s
_MAX_FRAME_GAP = 100.0  # s; keeps the arithmetic finite when a clock leaps


class Tracker:
    """Tracks the ball and every robot, on the clock of the detections' stamps."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._disconnected: set[RobotId] = set()
        self._reset()
        self.configure(settings)

    def _reset(self) -> None:
        self._world: World | None = None
        self._commands: dict[RobotId, CommandHistory] = defaultdict(CommandHistory)
        self._associators = {team: TrackAssociator(team, self._settings) for team in Team}
        self._ball = BallTrack(self._settings)

    def configure(self, settings: Settings) -> None:
        """Takes new settings, and keeps what it has tracked."""
        self._settings = settings
        self._extent = Vec(
            settings.pitch.length / 2 + settings.pitch.goal_depth + _BEYOND_WALLS,
            settings.pitch.width / 2 + _BEYOND_WALLS,
        )
        for associator in self._associators.values():
            associator.configure(settings)
        self._ball.configure(settings)

    def commanded(self, commands: Commands) -> None:
        """Notes commands that were sent. They act `tracking.command_delay` after their stamp."""
        for command in commands.robots:
            numbers = (commands.stamp, *command.velocity, command.spin)
            if command.id not in self._disconnected and math.isfinite(sum(numbers)):
                chassis = self._settings.chassis(command.id)
                velocity, spin = reachable(chassis, command.velocity, command.spin)
                self._commands[command.id].add(commands.stamp, (*velocity, spin))

    def reported(self, statuses: Iterable[RobotStatus]) -> None:
        """Notes the robots' ball sensors, and which of them do not hear their commands."""
        for status in statuses:
            self._ball.possession.report(status)
            if status.connected:
                self._disconnected.discard(status.id)
            else:
                self._disconnected.add(status.id)

    def update(self, detections: Detections) -> World:
        """Takes in one frame, and returns the world. A stamp older than the last starts afresh."""
        now = detections.stamp
        if not math.isfinite(now):
            return self._world or World(0.0, detections.frame, None, ())
        if self._world and now < self._world.stamp:
            self._reset()
        seconds = min(now - self._world.stamp, _MAX_FRAME_GAP) if self._world else 0.0
        lead = self._settings.tracking.command_delay

        tracks = self._update_robots(detections.robots, now, seconds)
        for history in self._commands.values():
            history.forget_before(now - lead)
        ball = detections.ball
        seen = ball.position if ball and self._on_pitch(ball.position) else None
        self._ball.update(seen, [track.present() for track in tracks], seconds)

        robots = tuple([track.predicted(now, self._commands.get(track.id)) for track in tracks])
        self._world = World(now, detections.frame, self._ball.predicted(robots, lead), robots, lead)
        return self._world

    def _update_robots(
        self, sightings: Iterable[RobotDetection], now: float, seconds: float
    ) -> list[RobotTrack]:
        for track in self._tracks():
            track.predict(now, seconds, self._commands.get(track.id))
        valid = [s for s in sightings if self._on_pitch(s.position) and math.isfinite(s.heading)]
        left_over = [
            (associator, *associator.match([seen for seen in valid if seen.id.team is team]))
            for team, associator in self._associators.items()
        ]
        for associator, unmatched, unseen in left_over:
            vacant = [seen for seen in unmatched if self._is_vacant(seen.position)]
            associator.assign(vacant, unseen)
            associator.prune()
        return self._tracks()

    def _tracks(self) -> list[RobotTrack]:
        return [track for associator in self._associators.values() for track in associator.tracks]

    def _is_vacant(self, position: Vec) -> bool:
        """Whether no robot is there. If one is, its plate was found twice or misread."""
        return not any(
            track.age < _JUST_SEEN and track.position.distance(position) < _OVERLAP
            for track in self._tracks()
        )

    def _on_pitch(self, position: Vec) -> bool:
        """Whether it is on or near the pitch, which NaN is not."""
        return abs(position.x) <= self._extent.x and abs(position.y) <= self._extent.y
