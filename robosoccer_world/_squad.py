"""Which sighting is which of a team's robots."""

import math
from collections.abc import Sequence

from robosoccer_core.detections import RobotDetection
from robosoccer_core.identity import MARKERS, MAX_TEAM_SIZE, RobotId, Team
from robosoccer_core.settings import Settings
from robosoccer_world._robot_track import RobotTrack

_NEAR = 0.12  # m from its track, within which a sighting is that robot whatever its marker
_TOP_SPEED = 1.5  # m/s at which that distance grows while the robot is unseen
_FARTHEST = 0.5  # m
_WRONG_MARKER = 0.15  # m that a marker's disagreement adds to a pairing's cost
_MISREADINGS_BELIEVED = 8
_SIGHTINGS_TRUSTED = 3
_GLIMPSE = 0.1  # s that a robot outlives its sightings while they are fewer than that


class Squad:
    """Nearness decides first, because markers repeat and are misread. Markers settle the rest."""

    def __init__(self, team: Team, settings: Settings) -> None:
        self._team = team
        self.tracks: list[RobotTrack] = []
        self.configure(settings)

    def configure(self, settings: Settings) -> None:
        self._settings = settings
        self._markers = len(MARKERS) if settings.plates.style == "dots" else 1
        self._size = max(settings.rules.team_size, len(settings.driven(self._team)))
        driven = [robot.number for robot in settings.driven(self._team)]
        others = [number for number in range(MAX_TEAM_SIZE) if number not in driven]
        self._numbers = (driven + others)[: max(self._size, self._markers)]
        for track in self.tracks:
            track.configure(track.id, settings)

    def match(
        self, sightings: list[RobotDetection]
    ) -> tuple[list[RobotDetection], list[RobotTrack]]:
        """Gives tracks the sightings near them. Returns those of each that are left over."""
        pairs = []
        for t, track in enumerate(self.tracks):
            reach = min(_NEAR + _TOP_SPEED * track.age, _FARTHEST)
            for s, seen in enumerate(sightings):
                distance = math.dist(track.position, seen.position)
                if distance < reach:
                    wrong = not self._fits(track.id.number, seen)
                    pairs.append((distance + wrong * _WRONG_MARKER, t, s, wrong))
        unseen, unclaimed = dict(enumerate(self.tracks)), dict(enumerate(sightings))
        for _, t, s, wrong in sorted(pairs):
            if t in unseen and s in unclaimed:
                track = unseen.pop(t)
                track.see(unclaimed.pop(s))
                track.misreadings = track.misreadings + 1 if wrong else 0
        return list(unclaimed.values()), list(unseen.values())

    def adopt(self, strangers: Sequence[RobotDetection], unseen: list[RobotTrack]) -> None:
        """A sighting near no track is a robot that was moved, or else a new one."""
        for seen in sorted(strangers, key=lambda seen: -seen.confidence):
            moved = [track for track in unseen if self._fits(track.id.number, seen)]
            if moved:
                track = min(moved, key=lambda track: track.position.distance(seen.position))
                unseen.remove(track)
                track.see(seen)
            elif len(self.tracks) < self._size and (number := self._free_number(seen)) is not None:
                self.tracks.append(RobotTrack(RobotId(self._team, number), seen, self._settings))
                self.tracks.sort(key=lambda track: track.id)
        for track in unseen:
            track.miss()

    def tidy(self) -> None:
        """Drops the robots that have gone, and renames those whose plates insist."""
        timeout = self._settings.tracking.robot_timeout
        self.tracks = [
            track
            for track in self.tracks
            if track.age <= (timeout if track.sightings >= _SIGHTINGS_TRUSTED else _GLIMPSE)
        ]
        for track in tuple(self.tracks):
            if track.misreadings >= _MISREADINGS_BELIEVED:
                self._rename(track)

    def _rename(self, track: RobotTrack) -> None:
        """Takes a number with the other marker, if one is free or its owner's claim is weak."""
        owners = {other.id.number: other for other in self.tracks}
        old = track.id
        for number in self._numbers:
            owner = owners.get(number)
            weak = owner is None or owner.misreadings > 1 or owner.age > _GLIMPSE
            if weak and (number - old.number) % self._markers:
                track.configure(RobotId(self._team, number), self._settings)
                track.misreadings = 0
                if owner:
                    owner.configure(old, self._settings)
                    owner.misreadings = 0
                self.tracks.sort(key=lambda track: track.id)
                return

    def _free_number(self, seen: RobotDetection) -> int | None:
        taken = {track.id.number for track in self.tracks}
        free = [n for n in self._numbers if n not in taken and self._fits(n, seen)]
        return seen.id.number if seen.id.number in free else next(iter(free), None)

    def _fits(self, number: int, seen: RobotDetection) -> bool:
        return (number - seen.id.number) % self._markers == 0
