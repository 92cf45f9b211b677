"""The scenario file: a placement, and what must hold from there; see docs/how-to/scenarios.md.

In a scenario the home team is blue and attacks +x.
"""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase
from robosoccer_core.games import DEFAULT_GAME
from robosoccer_core.geometry import ZERO, Vec, wrap_angle
from robosoccer_core.identity import MAX_TEAM_SIZE, RobotId, Team
from robosoccer_core.paths import expand_home
from robosoccer_core.pitch import inside_walls, penalty_spot, wall_distance
from robosoccer_core.plugins import GAMES
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.settings.robots import Chassis
from robosoccer_core.settings.section import Section, setting
from robosoccer_core.world import Ball, Robot, World
from robosoccer_core.yaml_file import KeyPath, YamlFile, read_yaml

FORMAT_VERSION = 1
TEAMS = {"home": Team.BLUE, "away": Team.YELLOW}
ROBOTS = {f"{name}_{n}": RobotId(TEAMS[name], n) for name in TEAMS for n in range(MAX_TEAM_SIZE)}

_MAX_SPEED = 20.0  # m/s or rad/s
_MAX_DURATION = 3600.0  # s
_OWN_KEYS = {"game": "game", "teams": "home and away", "robots": "robots"}
_SAVED_MARGIN = 0.02  # m; a tracked position may lie beyond a wall


class _Moving(Section):
    x: float
    y: float
    vx: float = setting(0.0, "m/s", -_MAX_SPEED, _MAX_SPEED)
    vy: float = setting(0.0, "m/s", -_MAX_SPEED, _MAX_SPEED)


class _Ball(_Moving):
    holder: str | None = None


class _Robot(_Moving):
    heading: float | None = setting(None, "rad; towards the opponents' end", -math.tau, math.tau)
    spin: float = setting(0.0, "rad/s", -_MAX_SPEED, _MAX_SPEED)
    chassis: Chassis = Chassis()


class _File(Section):
    version: int = FORMAT_VERSION
    game: Annotated[str, GAMES] = DEFAULT_GAME
    home: str = "default"
    away: str = "idle"
    settings: dict[str, Any] = setting({}, "As in a settings file")
    seed: int = setting(0, "Seeds the noise", 0, 2**31 - 1)
    start: Literal["play", "home kick-off", "away kick-off", "home penalty", "away penalty"] = (
        "play"
    )
    ball: _Ball | None = None
    robots: dict[str, _Robot]
    duration: float = setting(10.0, "s", 0.1, _MAX_DURATION)
    always: tuple[str, ...] = ()
    never: tuple[str, ...] = ()
    eventually: tuple[str, ...] = ()


@dataclass(frozen=True)
class Scenario:
    file: YamlFile  # for errors that name a line
    settings: Settings
    placement: World
    start: GameState
    duration: float  # s
    always: tuple[str, ...]
    never: tuple[str, ...]
    eventually: tuple[str, ...]


def load_scenario(path: Path, home: str | None = None, away: str | None = None) -> Scenario:
    """Reads a scenario. `home` and `away`, relative to the working folder, replace its brains."""
    file = read_yaml(expand_home(path))
    file.require_version(FORMAT_VERSION)
    values = {key: value for key, value in file.values.items() if value is not None}
    for key in ("always", "never", "eventually"):
        if isinstance(values.get(key), str):
            values[key] = [values[key]]
    written = file.validated(_File, values)
    settings = _settings(written, file).with_absolute_paths(file.path.parent)
    brains = {"home": home or None, "away": away or None}
    settings = settings.changed({"teams": brains}).with_absolute_paths(Path())
    start = _start(written.start, settings)
    ball = _ball(written, file, settings, start.ball_spot or ZERO)
    robots = tuple(_robot(name, written.robots[name], file, settings) for name in written.robots)
    conditions = written.always, written.never, written.eventually
    placement = World(0.0, 0, ball, robots)
    return Scenario(file, settings, placement, start, written.duration, *conditions)


def scenario_text(world: World, settings: Settings, game: GameState | None = None) -> str:
    """Returns the text of a file that starts from `world`. `game` says who has which end."""
    if not world.robots:
        raise UserError("there is no robot on the pitch to save; wait until one is seen")
    home = settings.teams.colour
    sign = (game or GameState(left_team=settings.teams.left_team)).attack_direction(home)

    def name(robot: RobotId) -> str:
        return f"{'home' if robot.team is home else 'away'}_{robot.number}"

    def motion(thing: Ball | Robot) -> dict[str, Any]:
        x, y = inside_walls(settings.pitch, thing.position * sign, _SAVED_MARGIN)
        vx, vy = (_clamp_speed(speed * sign) for speed in thing.velocity)
        return {"x": x, "y": y, "vx": vx, "vy": vy}

    lines = [f"version: {FORMAT_VERSION}", f"game: {settings.game}", "home: default", "away: idle"]
    preset = load_settings(settings.game)
    sections = {
        key: _differences(getattr(settings, key), getattr(preset, key))
        for key in ("pitch", "ball", "rules")
    }
    if changed := [f"  {key}: {_flow_yaml(values)}" for key, values in sections.items() if values]:
        lines += ["settings:", *changed]
    if ball := world.ball:
        held = ball.holder and world.robot(ball.holder)
        lines.append(
            "ball: " + _flow_yaml(motion(ball) | ({"holder": name(held.id)} if held else {}))
        )
    lines.append("robots:")
    for robot in sorted(world.robots, key=lambda robot: (robot.id.team is not home, robot.id)):
        heading = wrap_angle(robot.heading + (sign < 0) * math.pi)
        values = motion(robot) | {"heading": heading, "spin": _clamp_speed(robot.spin)}
        if chassis := _differences(settings.chassis(robot.id), Chassis()):
            values["chassis"] = chassis
        lines.append(f"  {name(robot.id)}: {_flow_yaml(values)}")
    return "\n".join([*lines, "duration: 10", "eventually:", "  - home scores", ""])


def _settings(written: _File, file: YamlFile) -> Settings:
    if not written.robots:
        raise file.error(("robots",), "place at least one, as in `home_0: {x: -0.5, y: 0}`")
    for name in written.robots:
        if name not in ROBOTS:
            raise file.error(("robots", name), "not a robot; use home_0 to home_4, or away_0 on")
    for key in written.settings.keys() & _OWN_KEYS.keys():
        raise file.error(("settings", key), f"set {_OWN_KEYS[key]} at the top level instead")
    preset = load_settings(written.game)
    robots = {
        str(ROBOTS[name]): {"address": str(address), "chassis": robot.chassis.model_dump()}
        for address, (name, robot) in enumerate(sorted(written.robots.items()))
    }
    size = max(sum(name.startswith(team) for name in written.robots) for team in TEAMS)
    own = {
        "robots": robots,
        "teams": {"home": written.home, "away": written.away},
        "rules.team_size": max(size, preset.rules.team_size),
        "rules.half_duration": 2 * _MAX_DURATION,
        "simulator.seed": written.seed,
    }
    try:
        return preset.model_copy(update={"robots": {}}).changed(own).changed(written.settings)
    except UserError as error:
        name, _, problem = str(error).partition(": ")
        raise file.error(("settings", *name.split(".")), problem) from None


def _start(start: str, settings: Settings) -> GameState:
    if start == "play":
        return GameState(Phase.PLAY)
    name, restart = start.split()
    team = TEAMS[name]
    if restart == "kick-off":
        return GameState(Phase.PREPARE_KICKOFF, awarded=team, ball_spot=ZERO)
    spot = penalty_spot(settings.pitch, GameState().attack_direction(team))
    return GameState(Phase.PREPARE_PENALTY, awarded=team, ball_spot=spot)


def _ball(written: _File, file: YamlFile, settings: Settings, spot: Vec) -> Ball:
    ball = written.ball
    if ball is None:
        return Ball(spot)
    holder = ball.holder and ball.holder.strip().lower()
    if holder and holder not in written.robots:
        problem = f"'{holder}' is not placed; use {', '.join(written.robots)}"
        raise file.error(("ball", "holder"), problem)
    position = _position(ball, ("ball",), file, settings)
    return Ball(position, Vec(ball.vx, ball.vy), holder=ROBOTS[holder] if holder else None)


def _robot(name: str, robot: _Robot, file: YamlFile, settings: Settings) -> Robot:
    forwards = 0.0 if ROBOTS[name].team is TEAMS["home"] else math.pi
    heading = forwards if robot.heading is None else robot.heading
    position = _position(robot, ("robots", name), file, settings)
    return Robot(ROBOTS[name], position, heading, Vec(robot.vx, robot.vy), robot.spin)


def _position(thing: _Moving, keys: KeyPath, file: YamlFile, settings: Settings) -> Vec:
    pitch = settings.pitch
    for axis, value, limit in (("x", thing.x, pitch.length / 2), ("y", thing.y, pitch.width / 2)):
        if abs(value) >= limit:
            problem = f"{value:g} is off the pitch; use metres between {-limit:g} and {limit:g}"
            raise file.error((*keys, axis), problem)
    position = Vec(thing.x, thing.y)
    if wall_distance(pitch, position) <= 0:
        raise file.error(keys, "is behind the wall across a corner; move it towards the centre")
    return position


def _clamp_speed(speed: float) -> float:
    return max(-_MAX_SPEED, min(speed, _MAX_SPEED))


def _differences(section: Section, usual: Section) -> dict[str, Any]:
    values = {key: getattr(section, key) for key in type(section).model_fields}
    return {key: value for key, value in values.items() if value != getattr(usual, key)}


def _flow_yaml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow_yaml(inner)}" for key, inner in value.items()) + "}"
    return f"{round(value, 4) + 0.0:g}" if isinstance(value, float) else str(value).lower()
