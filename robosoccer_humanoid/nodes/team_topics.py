"""Each player's two topics, and the plain data on them."""

import array
import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_core.pose import Pose2D
from robosoccer_core.ros.conversions import header, stamp_of
from robosoccer_core.ros.topics import Topic
from robosoccer_humanoid.cognition import interface
from robosoccer_humanoid.cognition.interface import Belief, Output, Percepts, Senses, TeamMessage
from robosoccer_msgs import msg

_MAX_MAGNITUDE = 1e6


class Decision(NamedTuple):
    stamp: float
    output: Output
    belief: Belief
    particles: Sequence[float] = ()  # x, y and heading of each, in a row


def senses(player: str) -> Topic[Senses]:
    return Topic(f"{player}/senses", msg.HumanoidSenses, _write_senses, _read_senses)


def decision(player: str) -> Topic[Decision]:
    return Topic(f"{player}/decision", msg.HumanoidDecision, _write_decision, _read_decision)


def pictures(player: str) -> dict[str, str]:
    """Returns the image topics of a player that has cameras, by the console's name for each."""
    kinds = {"": "image_raw", "_labels": "labels"}
    return {
        camera + suffix: f"{player}/{camera}/{kind}"
        for camera in ("top", "bottom")
        for suffix, kind in kinds.items()
    }


def _flat(points: Any) -> list[float]:
    """Returns the coordinates of None, a point, or points nested to any depth, in a row."""
    return list(np.array(points or (), float).ravel().tolist())


def checked(values: Iterable[float], limit: float = _MAX_MAGNITUDE) -> list[float]:
    """Returns the values as floats. Raises a ValueError unless each is within `limit` of 0."""
    numbers = [float(value) for value in values]
    if not all(abs(number) < limit for number in numbers):
        raise ValueError("it holds a number that is not finite, or is far out of range")
    return numbers


def _points(values: Iterable[float]) -> tuple[Vec, ...]:
    numbers = checked(values)
    if len(numbers) % 2:
        raise ValueError("it holds an x without a y")
    return tuple(map(Vec, numbers[::2], numbers[1::2]))


def _point(values: Iterable[float]) -> Vec | None:
    return next(iter(_points(values)), None)


def _write_pose(pose: Pose2D) -> list[float]:
    return _flat((*pose.position, pose.heading))


def _read_pose(values: Iterable[float]) -> Pose2D:
    x, y, heading = checked(values)
    return Pose2D(Vec(x, y), heading)


def _write_report(report: TeamMessage) -> msg.HumanoidTeamMessage:
    return msg.HumanoidTeamMessage(
        number=report.number,
        pose=_write_pose(report.pose),
        role=int(report.role),
        time_to_ball=float(report.time_to_ball),
        ball=_flat(report.ball),
        ball_age=float(report.ball_age),
        confused=bool(report.confused),
    )


def _read_report(message: msg.HumanoidTeamMessage) -> TeamMessage:
    if math.isnan(message.time_to_ball + message.ball_age):
        raise ValueError("it holds a time that is not a number")
    return TeamMessage(
        message.number,
        _read_pose(message.pose),
        interface.Role(message.role),
        message.time_to_ball,
        _point(message.ball),
        message.ball_age,
        message.confused,
    )


def _write_senses(sensed: Senses) -> msg.HumanoidSenses:
    percepts = {name: _flat(points) for name, points in sensed.percepts._asdict().items()}
    return msg.HumanoidSenses(
        header=header(sensed.time, ""),
        percepts=msg.HumanoidPercepts(**percepts),
        odometry=_write_pose(sensed.odometry),
        posture=int(sensed.posture),
        stage=int(sensed.game.stage),
        our_kickoff=sensed.game.our_kickoff,
        penalised=sensed.game.penalised,
        messages=[_write_report(report) for report in sensed.messages],
    )


def _read_senses(message: msg.HumanoidSenses) -> Senses:
    seen, ends = message.percepts, _points(message.percepts.lines)
    percepts = Percepts(
        _point(seen.ball),
        _points(seen.posts),
        tuple(zip(ends[::2], ends[1::2], strict=True)),
        _points(seen.corners),
        _point(seen.spot),
        _points(seen.robots),
    )
    return Senses(
        stamp_of(message),
        percepts,
        _read_pose(message.odometry),
        interface.Posture(message.posture),
        interface.Game(interface.Stage(message.stage), message.our_kickoff, message.penalised),
        tuple(map(_read_report, message.messages)),
    )


def _write_decision(decided: Decision) -> msg.HumanoidDecision:
    (request, head, sent), belief = decided.output, decided.belief
    return msg.HumanoidDecision(
        header=header(decided.stamp, ""),
        action=int(request.action),
        vx=float(request.velocity.x),
        vy=float(request.velocity.y),
        turn=float(request.turn),
        left=bool(request.left),
        head_yaw=float(head.yaw),
        head_pitch=float(head.pitch),
        belief=_write_report(belief.report),
        tell_team=sent is not None,
        game_state=belief.game_state,
        body_state=belief.body_state,
        head_state=belief.head_state,
        particles=array.array("f", decided.particles),
    )


def _read_decision(message: msg.HumanoidDecision) -> Decision:
    vx, vy, turn = checked([message.vx, message.vy, message.turn])
    action = interface.Action(message.action)
    request = interface.MotionRequest(action, Vec(vx, vy), turn, message.left)
    head = interface.HeadAngles(*checked([message.head_yaw, message.head_pitch]))
    report = _read_report(message.belief)
    return Decision(
        stamp_of(message),
        Output(request, head, report if message.tell_team else None),
        Belief(report, message.game_state, message.body_state, message.head_state),
        checked(message.particles),
    )
