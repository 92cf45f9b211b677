"""Where robots stand at a restart."""

from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import Team
from robosoccer_core.settings import Settings
from robosoccer_core.world import World

TOLERANCE = 0.03
"""Metres by which a robot may overstep any line or distance."""


def robots_in_place(world: World, state: GameState, spot: Vec, settings: Settings) -> bool:
    if state.awarded is None:
        return True
    in_place = _placed_for_kickoff if state.phase is Phase.PREPARE_KICKOFF else _placed_for_penalty
    return in_place(world, state, state.awarded, spot, settings)


def _placed_for_kickoff(
    world: World, state: GameState, awarded: Team, spot: Vec, settings: Settings
) -> bool:
    distance = settings.rules.kickoff_distance - TOLERANCE
    return all(
        robot.position.x * state.attack_direction(robot.id.team) <= TOLERANCE
        and (robot.id.team is awarded or robot.position.distance(spot) >= distance)
        for robot in world.robots
    )


def _placed_for_penalty(
    world: World, state: GameState, awarded: Team, spot: Vec, settings: Settings
) -> bool:
    rules, side = settings.rules, state.attack_direction(awarded)
    involved = [
        robot
        for robot in world.robots
        if (robot.position.x - spot.x) * side > TOLERANCE
        or robot.position.distance(spot) < rules.penalty_distance - TOLERANCE
    ]
    keepers = [robot for robot in involved if robot.id.team is not awarded]
    line = settings.pitch.length / 2 - rules.keeper_distance - TOLERANCE
    return (
        len(involved) - len(keepers) <= 1
        and len(keepers) <= 1
        and all(keeper.position.x * side >= line for keeper in keepers)
    )
