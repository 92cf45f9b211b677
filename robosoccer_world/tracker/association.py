"""Data association: which sighting is which of a team's robots."""

import math
from collections.abc import Sequence

from robosoccer_core.detections import RobotDetection
from robosoccer_core.identity import MAX_TEAM_SIZE, RobotId, Team
from robosoccer_core.plates import load_plates
from robosoccer_core.settings import Settings
from robosoccer_world.tracker.robot_track import RobotTrack

_GATE = 0.12  # m from its track, within which a sighting is that robot whatever its marker
_TOP_SPEED = 1.5  # m/s at which that distance grows while the robot is unseen
_MAX_GATE = 0.5  # m
_WRONG_MARKER_COST = 0.15  # m that a marker's disagreement adds to a pairing's cost
_MISREADINGS_TO_RENAME = 8
_MIN_SIGHTINGS = 3  # below which a track is tentative
_TENTATIVE_TIMEOUT = 0.1  # s that such a track outlives its last sighting


class TrackAssociator:
    """Keeps one team's tracks. Distance counts before markers, which repeat and are misread."""

    def __init__(self, team: Team, settings: Settings) -> None:
        self._team = team
        self.tracks: list[RobotTrack] = []
        self.configure(settings)

    def configure(self, settings: Settings) -> None:
        self._settings = settings
        self._markers = load_plates(settings.plates.style).identities
        driven = [robot.number for robot in settings.driven(self._team)]
        self._size = max(settings.rules.team_size, len(driven))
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
            reach = min(_GATE + _TOP_SPEED * track.age, _MAX_GATE)
            for s, seen in enumerate(sightings):
                distance = math.dist(track.position, seen.position)
                if distance < reach:
                    wrong = not self._fits(track.id.number, seen.id.number)
                    pairs.append((distance + wrong * _WRONG_MARKER_COST, t, s, wrong))
        unseen, unclaimed = dict(enumerate(self.tracks)), dict(enumerate(sightings))
        for _, t, s, wrong in sorted(pairs):
            if t in unseen and s in unclaimed:
                track, seen = unseen.pop(t), unclaimed.pop(s)
                track.update(seen)
                track.shown = seen.id.number
                track.misreadings = track.misreadings + 1 if wrong else 0
        return list(unclaimed.values()), list(unseen.values())

    def assign(self, unmatched: Sequence[RobotDetection], unseen: list[RobotTrack]) -> None:
        """Gives each sighting to an unseen track, whose robot was moved, or else to a new one."""
        for seen in sorted(unmatched, key=lambda seen: -seen.confidence):
            moved = [track for track in unseen if self._fits(track.id.number, seen.id.number)]
            if moved:
                track = min(moved, key=lambda track: track.position.distance(seen.position))
                unseen.remove(track)
                track.update(seen)
            elif len(self.tracks) < self._size and (number := self._free_number(seen)) is not None:
                self.tracks.append(RobotTrack(RobotId(self._team, number), seen, self._settings))
                self.tracks.sort(key=lambda track: track.id)
        for track in unseen:
            track.outlier = None

    def prune(self) -> None:
        """Drops the robots that have gone, and renames those whose plates keep disagreeing."""
        timeout = self._settings.tracking.robot_timeout
        self.tracks = [
            track
            for track in self.tracks
            if track.age <= (timeout if track.sightings >= _MIN_SIGHTINGS else _TENTATIVE_TIMEOUT)
        ]
        for track in tuple(self.tracks):
            if track.misreadings >= _MISREADINGS_TO_RENAME:
                self._rename(track)

    def _rename(self, track: RobotTrack) -> None:
        """Gives a track a number that fits its plate, if one is free or weakly held."""
        owners = {other.id.number: other for other in self.tracks}
        old = track.id
        for number in self._numbers:
            owner = owners.get(number)
            weak = owner is None or owner.misreadings > 1 or owner.age > _TENTATIVE_TIMEOUT
            if weak and self._fits(number, track.shown):
                track.configure(RobotId(self._team, number), self._settings)
                track.misreadings = 0
                if owner:
                    owner.configure(old, self._settings)
                    owner.misreadings = 0
                self.tracks.sort(key=lambda track: track.id)
                return

    def _free_number(self, seen: RobotDetection) -> int | None:
        taken = {track.id.number for track in self.tracks}
        free = [n for n in self._numbers if n not in taken and self._fits(n, seen.id.number)]
        return seen.id.number if seen.id.number in free else next(iter(free), None)

    def _fits(self, number: int, shown: int) -> bool:
        return (number - shown) % self._markers == 0
