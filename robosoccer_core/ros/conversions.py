"""The plain data types, to and from their ROS messages.

Numbers go through `float` because the generated C code aborts on an int in a float field. Reading
a message that names no known team, phase or grabber state raises ValueError, and so does a world or
game state with an impossible number. The tracker and the bridge judge their own inputs.
"""

import math
from collections.abc import Iterable
from typing import Any

from builtin_interfaces.msg import Time
from std_msgs.msg import Header

from robosoccer_core.commands import (
    Command,
    Commands,
    CommandsSent,
    Grabber,
    RobotStatus,
    RobotStatuses,
)
from robosoccer_core.decision import Decision, Decisions
from robosoccer_core.detections import BallDetection, Detections, RobotDetection
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.world import Ball, Robot, World
from robosoccer_msgs import msg

PITCH_FRAME = "pitch"
_NANOSECONDS = 10**9
_FRAME_NUMBERS = 2**32
_MAX_DISTANCE = 20.0  # m from the centre spot
_MAX_VALUE = 1e6


def header(stamp: float, frame_id: str = PITCH_FRAME) -> Header:
    whole = math.floor(stamp)
    carry, nanosec = divmod(round((stamp - whole) * _NANOSECONDS), _NANOSECONDS)
    return Header(stamp=Time(sec=whole + carry, nanosec=nanosec), frame_id=frame_id)


def stamp_of(message: Any) -> float:
    stamp = message.header.stamp
    return float(stamp.sec + stamp.nanosec / _NANOSECONDS)


def _framed(value: Detections | World | Commands | Decisions) -> dict[str, Any]:
    return {"header": header(value.stamp), "frame": value.frame % _FRAME_NUMBERS}


def _named(robot: RobotId) -> dict[str, Any]:
    return {"team": robot.team.value, "number": robot.number}


def _id(message: Any) -> RobotId:
    try:
        return RobotId(Team(message.team), message.number)
    except ValueError:
        raise ValueError(f"'{message.team}' is not a team; use blue or yellow") from None


def _floats(**fields: float) -> dict[str, float]:
    return {name: float(value) for name, value in fields.items()}


def _check_range(places: Iterable[float], others: Iterable[float]) -> None:
    """Raises a ValueError for a position off any pitch, a huge value, or NaN."""
    if not (all(abs(x) <= _MAX_DISTANCE for x in places) and sum(map(abs, others)) <= _MAX_VALUE):
        raise ValueError("it holds a number that is not finite, or is far out of range")


def write_detections(seen: Detections) -> msg.Detections:
    def sighting(found: BallDetection | RobotDetection) -> dict[str, float]:
        (x, y), (pixel_x, pixel_y) = found.position, found.pixel
        return _floats(x=x, y=y, pixel_x=pixel_x, pixel_y=pixel_y, confidence=found.confidence)

    robots = [
        msg.RobotDetection(
            **_named(robot.id),
            **sighting(robot),
            **_floats(heading=robot.heading, image_heading=robot.image_heading),
        )
        for robot in seen.robots
    ]
    ball = [msg.BallDetection(**sighting(seen.ball))] if seen.ball else []
    return msg.Detections(**_framed(seen), ball=ball, robots=robots)


def read_detections(message: msg.Detections) -> Detections:
    balls = (
        BallDetection(Vec(m.x, m.y), Vec(m.pixel_x, m.pixel_y), m.confidence) for m in message.ball
    )
    robots = tuple(
        RobotDetection(
            _id(m),
            Vec(m.x, m.y),
            m.heading,
            Vec(m.pixel_x, m.pixel_y),
            m.image_heading,
            m.confidence,
        )
        for m in message.robots
    )
    return Detections(stamp_of(message), message.frame, next(balls, None), robots)


def _track(body: Ball | Robot) -> dict[str, float]:
    (x, y), (vx, vy) = body.position, body.velocity
    return _floats(x=x, y=y, vx=vx, vy=vy, age=body.age, uncertainty=body.uncertainty)


def _write_ball(ball: Ball) -> msg.Ball:
    return msg.Ball(
        **_track(ball),
        holder_team=ball.holder.team.value if ball.holder else "",
        holder_number=ball.holder.number if ball.holder else 0,
        path_x=[point.x for point in ball.path],
        path_y=[point.y for point in ball.path],
    )


def _read_ball(m: msg.Ball) -> Ball:
    holder = RobotId(Team(m.holder_team), m.holder_number) if m.holder_team else None
    _check_range((), m.path_x + m.path_y)
    path = tuple(map(Vec, m.path_x, m.path_y))
    return Ball(Vec(m.x, m.y), Vec(m.vx, m.vy), m.age, m.uncertainty, holder, path)


def write_world(world: World) -> msg.World:
    robots = [
        msg.Robot(
            **_named(robot.id), **_track(robot), **_floats(heading=robot.heading, spin=robot.spin)
        )
        for robot in world.robots
    ]
    ball = [_write_ball(world.ball)] if world.ball else []
    return msg.World(**_framed(world), lead=float(world.lead), ball=ball, robots=robots)


def read_world(message: msg.World) -> World:
    robots = tuple(
        Robot(_id(m), Vec(m.x, m.y), m.heading, Vec(m.vx, m.vy), m.spin, m.age, m.uncertainty)
        for m in message.robots
    )
    ball = _read_ball(message.ball[0]) if message.ball else None
    bodies: list[Ball | Robot] = [*robots, ball] if ball else [*robots]
    for body in bodies:
        _check_range(body.position, (*body.velocity, body.age, body.uncertainty))
    _check_range((), (message.lead, *(robot.heading + robot.spin for robot in robots)))
    return World(stamp_of(message), message.frame, ball, robots, message.lead)


def write_ruling(ruling: Ruling) -> msg.GameState:
    game = ruling.game
    spot = game.ball_spot or ZERO
    return msg.GameState(
        header=header(ruling.stamp),
        phase=int(game.phase),
        left_team=game.left_team.value,
        awarded=game.awarded.value if game.awarded else "",
        blue_score=game.blue_score,
        yellow_score=game.yellow_score,
        half=game.half,
        place_ball=game.ball_spot is not None,
        reason=game.reason,
        **_floats(clock=game.clock, ball_x=spot.x, ball_y=spot.y),
    )


def read_ruling(m: msg.GameState) -> Ruling:
    _check_range((m.ball_x, m.ball_y), (m.clock,))
    game = GameState(
        phase=Phase(m.phase),
        left_team=Team(m.left_team),
        awarded=Team(m.awarded) if m.awarded else None,
        blue_score=m.blue_score,
        yellow_score=m.yellow_score,
        half=m.half,
        clock=m.clock,
        ball_spot=Vec(m.ball_x, m.ball_y) if m.place_ball else None,
        reason=m.reason,
    )
    return Ruling(stamp_of(m), game)


def _write_command(command: Command) -> msg.Command:
    (vx, vy), (travel_x, travel_y) = command.velocity, command.travel
    return msg.Command(
        **_named(command.id),
        **_floats(vx=vx, vy=vy, spin=command.spin, kick=command.kick),
        **_floats(travel_x=travel_x, travel_y=travel_y, turn=command.turn),
        grabber=int(command.grabber),
    )


def write_commands(commands: Commands) -> msg.Commands:
    return msg.Commands(**_framed(commands), robots=list(map(_write_command, commands.robots)))


def read_commands(message: msg.Commands | msg.CommandsSent) -> Commands:
    robots = tuple(
        Command(
            _id(m),
            Vec(m.vx, m.vy),
            m.spin,
            m.kick,
            Grabber(m.grabber),
            Vec(m.travel_x, m.travel_y),
            m.turn,
        )
        for m in message.robots
    )
    return Commands(stamp_of(message), message.frame, robots)


def write_sent(sent: CommandsSent) -> msg.CommandsSent:
    robots = list(map(_write_command, sent.commands.robots))
    return msg.CommandsSent(**_framed(sent.commands), latency=float(sent.latency), robots=robots)


def read_sent(message: msg.CommandsSent) -> CommandsSent:
    return CommandsSent(read_commands(message), message.latency)


def _write_decision(decision: Decision) -> msg.Decision:
    target = decision.target or ZERO
    return msg.Decision(
        **_named(decision.id),
        role=str(decision.role),
        goal=str(decision.goal),
        action=str(decision.action),
        failed=list(map(str, decision.failed)),
        options=[str(option) for option, _ in decision.utilities],
        utilities=[utility for _, utility in decision.utilities],
        has_target=decision.target is not None,
        **_floats(target_x=target.x, target_y=target.y),
    )


def write_decisions(decisions: Decisions) -> msg.Decisions:
    return msg.Decisions(**_framed(decisions), robots=list(map(_write_decision, decisions.robots)))


def read_decisions(message: msg.Decisions) -> Decisions:
    robots = tuple(
        Decision(
            _id(m),
            m.role,
            m.goal,
            m.action,
            tuple(m.failed),
            tuple(zip(m.options, m.utilities, strict=True)),
            Vec(m.target_x, m.target_y) if m.has_target else None,
        )
        for m in message.robots
    )
    return Decisions(stamp_of(message), message.frame, robots)


def write_statuses(statuses: RobotStatuses) -> msg.RobotStatuses:
    def or_nan(value: float | None) -> float:
        return math.nan if value is None else float(value)

    robots = [
        msg.RobotStatus(
            **_named(status.id),
            connected=status.connected,
            has_ball_sensor=status.has_ball is not None,
            has_ball=bool(status.has_ball),
            battery=or_nan(status.battery),
            round_trip=or_nan(status.round_trip),
            loss=float(status.loss),
        )
        for status in statuses.robots
    ]
    return msg.RobotStatuses(header=header(statuses.stamp), robots=robots)


def read_statuses(message: msg.RobotStatuses) -> RobotStatuses:
    def or_none(value: float) -> float | None:
        return None if math.isnan(value) else value

    robots = tuple(
        RobotStatus(
            _id(m),
            m.connected,
            m.has_ball if m.has_ball_sensor else None,
            or_none(m.battery),
            or_none(m.round_trip),
            m.loss,
        )
        for m in message.robots
    )
    return RobotStatuses(stamp_of(message), robots)
