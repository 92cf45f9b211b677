"""The console of a humanoid match: the ground truth, and each player's estimate."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from robosoccer_console.nodes.general_panels import LogPanel, PicturePanel, StopPanel
from robosoccer_console.nodes.page import PageNode, Panel
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.pose import Pose2D
from robosoccer_core.ros import images, topics
from robosoccer_humanoid.cognition import cameras, field
from robosoccer_humanoid.kinematic.physics import in_team_frame
from robosoccer_humanoid.kinematic.world import PLAYERS
from robosoccer_humanoid.nodes import team_topics

_FIELD = {
    "lines": field.LINES,
    "posts": field.POSTS,
    "spots": field.SPOTS,
    "circle": field.CIRCLE_RADIUS,
    "carpet": field.CARPET,
    "view": cameras.HORIZONTAL_VIEW,
}
_GAME_FIELDS = ("blue_score", "yellow_score", "clock", "reason")
_PICTURES = {
    f"{name}_{pane}": topic
    for name in map(str, PLAYERS)
    for pane, topic in team_topics.pictures(name).items()
}


def _as_list(pose: Pose2D) -> list[float]:
    return [round(number, 3) for number in (*pose.position, pose.heading)]


class _PlayersPanel(Panel):
    """Posts everything in blue's frame."""

    def __init__(self, node: PageNode) -> None:
        self._node = node
        self._truth = node.subscribe_lazy(topics.TRUTH)
        self._ruling = node.subscribe_lazy(topics.GAME_STATE)
        self._senses = {p: node.subscribe_lazy(team_topics.senses(str(p))) for p in PLAYERS}
        self._decisions = {
            p: node.subscribe_lazy(team_topics.decision(str(p)), partial(self._post_particles, p))
            for p in PLAYERS
        }
        node.board.post(field=_FIELD)

    def update(self, watched: bool) -> None:
        if not watched:
            return
        truth, ruling = self._truth.value, self._ruling.value
        poses = {r.id: Pose2D(r.position, r.heading) for r in truth.robots} if truth else {}
        self._node.board.post(
            players={str(p): one for p in PLAYERS if (one := self._player(p, poses))},
            ball=truth.ball.position if truth and truth.ball else None,
            game=ruling and {name: getattr(ruling.game, name) for name in _GAME_FIELDS},
            pictures=[name for name, topic in _PICTURES.items() if self._is_published(topic)],
        )

    def _is_published(self, topic: str) -> bool:
        return bool(self._node.count_publishers(images.compressed(topic).name))

    def _player(self, robot: RobotId, poses: Mapping[RobotId, Pose2D]) -> dict[str, Any] | None:
        decided, sensed = self._decisions[robot].value, self._senses[robot].value
        if not decided:
            return None
        report, *states = decided.belief
        true = poses.get(robot)
        return {
            "true": true and _as_list(true),
            "believed": _as_list(in_team_frame(robot.team, report.pose)),
            "ball": report.ball and in_team_frame(robot.team, Pose2D(report.ball)).position,
            "role": report.role.name.lower().replace("_", " "),
            "confused": report.confused,
            "states": states,
            "head": decided.output.head.yaw,
            "posture": sensed and sensed.posture.name.lower(),
            "percepts": sensed and sensed.percepts._asdict(),
        }

    def _post_particles(self, robot: RobotId) -> None:
        decided = self._decisions[robot].value
        if decided and (flat := decided.particles):
            poses = map(Pose2D, map(Vec, flat[::3], flat[1::3]), flat[2::3])
            rows = [_as_list(in_team_frame(robot.team, pose)) for pose in poses]
            self._node.board.post(**{f"particles_{robot}": rows})


class HumanoidConsoleNode(PageNode):
    def __init__(self) -> None:
        super().__init__()
        general = [StopPanel(self), LogPanel(self), PicturePanel(self, _PICTURES)]
        self.serve("humanoid.html", [*general, _PlayersPanel(self)])
