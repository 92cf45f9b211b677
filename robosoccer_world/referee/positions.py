"""Where robots must stand at a restart."""

from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_world.referee.play import TOLERANCE


def robots_in_place(world: World, state: GameState, spot: Vec, settings: Settings) -> bool:
    rules, awarded = settings.rules, state.awarded
    if awarded is None:
        return True
    if state.phase is Phase.PREPARE_KICKOFF:
        distance = rules.kickoff_distance - TOLERANCE
        return all(
            robot.position.x * state.attack_direction(robot.id.team) <= TOLERANCE
            and (robot.id.team is awarded or robot.position.distance(spot) >= distance)
            for robot in world.robots
        )
    side = state.attack_direction(awarded)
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
