"""Small matches and hand-made frames for testing a brain that plays as blue, towards +x."""

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, World
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_planner import Player, View

PLACES = [(0.2, 0.3), (0, -1), (1, -1), (-1, 0.05)]  # as shares of the way to the walls


def against_idle(brain, game, place, kind="three_wheel", size=None):
    settings = load_settings(game).changed({"teams.home": brain, "teams.away": "idle"})
    if size:
        ids = [RobotId(team, number) for team in Team for number in range(size)]
        robots = {str(id): {"address": str(n), "port": "sim"} for n, id in enumerate(ids)}
        larger = {"pitch.length": 4.5, "pitch.width": 3.0}
        settings = settings.changed({"robots": robots, "rules.team_size": size, **larger})
    settings = settings.changed({f"robots.{r}.chassis.kind": kind for r in settings.robots})
    x, y = settings.pitch.length / 2 - 0.03, settings.pitch.width / 2 - 0.03
    ball = Ball(Vec(place[0] * x, place[1] * y))
    match = LockstepMatch(settings, placement=World(0.0, 0, ball, ()))
    home = match.run(30, lambda match: match.game.blue_score).home
    return home.goals, home.fouls, home.failure


def frame(ball, us, them=(), holder=None, time=0.0, disallowed=()):
    """`holder` is the position of the robot that has the ball."""
    settings = load_settings("2v2").changed({"planner.disallowed": disallowed})

    def team(colour, places):
        ids = [RobotId(colour, number) for number in range(len(places))]
        return tuple(
            Player(id, settings.chassis(id), Vec(*place), has_ball=place == holder)
            for id, place in zip(ids, places, strict=True)
        )

    still = Ball(Vec(*ball), path=(Vec(*ball),))
    return View(settings, time, still, team(Team.BLUE, us), team(Team.YELLOW, them))


def intents(brain, view):
    brain.prepare(view)
    return [brain.decide(me, view) for me in view.us]
