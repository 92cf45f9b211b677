"""One team's planner: the tracked world in, commands and their reasons out."""

import math
from functools import cache

from robosoccer_core.ball_model import BallModel
from robosoccer_core.commands import Command, Commands
from robosoccer_core.decision import Decision
from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings import Settings
from robosoccer_core.world import Ball, World
from robosoccer_planner.brain import Brain
from robosoccer_planner.intent import Intent, Kick, Move
from robosoccer_planner.loading.loader import LoadedBrain
from robosoccer_planner.motion.controller import RobotController
from robosoccer_planner.motion.legality import RuleEnforcer
from robosoccer_planner.skills import Stop
from robosoccer_planner.skills.set_pieces import PREPARING, required_ball_distance, set_piece
from robosoccer_planner.view import Player, View

_PATH_POINTS = 30  # nothing further ahead is worth planning for
_LONGEST_STEP = 0.5  # s
_PROBATION = 3.0  # s of open play in which a reloaded brain that fails gives way to the old one
_SEEN_KICK_SHARE = 0.7  # of a kick's speed, at which the tracker is taken to have seen it
_VALID_KICK = Kick(ZERO, 1.0)

_Outputs = dict[RobotId, tuple[Command, Decision]]


class Planner:
    """Runs a brain for `team`. It keeps no clock: the same worlds give the same commands."""

    def __init__(self, settings: Settings, team: Team, brain: str) -> None:
        self.team = team
        self.failure: str | None = None
        """The traceback of the brain's exception. From then on the team stands still."""
        self.reload_error: str | None = None
        """Why the brain's file, as it was last saved, is not the one that plays."""
        self.loaded = LoadedBrain(brain)
        self._stamp: float | None = None
        self._brain: Brain
        self._fallbacks: list[tuple[LoadedBrain, Brain]] = []  # earlier saves, the newest last
        self._probation = 0.0
        self.configure(settings)
        self._restart()

    def reload(self) -> None:
        """Reads the brain afresh. If that fails, the old one plays on; see `reload_error`."""
        try:
            loaded = LoadedBrain(self.loaded.name)
            brain = loaded.build()
        except UserError as error:
            self.reload_error = str(error)
            return
        if not self.failure:
            self._fallbacks.append((self.loaded, self._brain))
        self.loaded, self._brain, self._probation = loaded, brain, _PROBATION
        self.failure = self.reload_error = None

    def change_sides(self, settings: Settings, team: Team) -> None:
        """Restarts as `team` with the brain that is loaded, whatever its file holds by now."""
        self.team, self.failure = team, None
        self.configure(settings)
        self._restart()

    def configure(self, settings: Settings) -> None:
        """Applies changed settings from the next frame."""
        self._settings = settings
        self._driven = tuple(settings.driven(self.team))
        self._chassis = cache(settings.chassis)
        self._ball_model = BallModel(settings)

    def plan(self, world: World, game: GameState) -> tuple[Commands, tuple[Decision, ...]]:
        """Returns a command and a decision for every robot that this team drives."""
        if self._stamp is not None and world.stamp < self._stamp:
            self._restart()
        step = 1 / self._settings.camera.fps if self._stamp is None else world.stamp - self._stamp
        self._stamp = world.stamp

        outputs: _Outputs = {}
        while not (why_not := self._reason_to_stop(world, game)):
            self.loaded.modules.activate()
            try:
                outputs = self._play(self._view(world, game, step), game)
                break
            except (Exception, SystemExit) as error:
                self._fail(self.loaded.describe(error))
        for robot in self._driven:
            if robot not in outputs:
                self._controllers.pop(robot, None)
                outputs[robot] = Command(robot), Decision(robot, "", why_not or "not seen", "Stop")
        commands = tuple(outputs[robot][0] for robot in self._driven)
        decisions = tuple(outputs[robot][1] for robot in self._driven)
        return Commands(world.stamp, world.frame, commands), decisions

    def potential(self, robot: RobotId, columns: int, rows: int) -> list[list[float]] | None:
        """See `Brain.potential`."""
        self.loaded.modules.activate()
        return self._brain.potential(robot, columns, rows)

    def _restart(self) -> None:
        self._stamp = None
        self._controllers: dict[RobotId, RobotController] = {}
        self._rules = RuleEnforcer()
        try:
            self._brain = self.loaded.build()
        except UserError as error:
            self._fail(str(error))

    def _fail(self, traceback: str) -> None:
        if self._fallbacks:
            (self.loaded, self._brain), self._probation = self._fallbacks.pop(), _PROBATION
            self.reload_error = "\n".join(filter(None, (self.reload_error, traceback)))
        else:
            self.failure = traceback

    def _reason_to_stop(self, world: World, game: GameState) -> str:
        if self.failure:
            return "the brain failed"
        if game.phase in (Phase.HALTED, Phase.FINISHED):
            return game.phase.name.lower()
        return "no ball" if world.ball is None and game.phase not in PREPARING else ""

    def _play(self, view: View, game: GameState) -> _Outputs:
        sign = game.attack_direction(self.team)
        if not view.us:
            return {}
        ours = game.phase is not Phase.PLAY and game.awarded is self.team
        taker = view.us[0] if ours else None
        self._rules.set_ball_permissions(view, game.phase, taker)
        intents = self._intents(view, game, sign)
        moves = [_validated(it.move(me, view)) for me, it in zip(view.us, intents, strict=True)]
        self._rules.choose_area_occupant(view, moves)

        outputs = {}
        distance = 0.0 if ours else required_ball_distance(view, game.phase)
        for me, intent, requested in zip(view.us, intents, moves, strict=True):
            move, limits = self._rules.restrict(me, requested, view, distance)
            command = self._controllers[me.id].drive(me, move, view, limits)
            role, goal, action, failed, utilities = intent.reason
            action = action or type(intent).__name__
            decision = Decision(me.id, role, goal, action, failed, utilities, move.target * sign)
            outputs[me.id] = command, decision
        return outputs

    def _intents(self, view: View, game: GameState, sign: float) -> list[Intent]:
        if game.phase is Phase.PLAY:
            self._brain.prepare(view)
            return [self._decision_for(me, view) for me in view.us]
        if game.phase not in PREPARING and not self._brain.plays_set_pieces:
            return [Stop() for _ in view.us]
        spot = view.ball.position if game.ball_spot is None else game.ball_spot * sign
        return [set_piece(me, view, game.phase, game.awarded is self.team, spot) for me in view.us]

    def _decision_for(self, me: Player, view: View) -> Intent:
        if any(map(self._rules.is_kicking_off, view.us)):
            return set_piece(me, view, Phase.KICKOFF, True, view.ball.position)
        if self._probation < 0:
            self._fallbacks.clear()
        self._probation -= view.step / len(view.us)
        intent = self._brain.decide(me, view)
        if not isinstance(intent, Intent):
            raise TypeError(
                f"{self.loaded.brain_class.__name__}.decide returned {intent!r}; "
                "return an intent such as Shoot() or Stop() on every path"
            )
        return intent

    def _view(self, world: World, game: GameState, step: float) -> View:
        """Builds the view, by a half turn if need be. A reflection would swap left and right."""
        settings, sign = self._settings, game.attack_direction(self.team)
        ball = self._oriented_ball(world.ball or Ball(game.ball_spot or ZERO), sign)
        ball = self._with_own_kick(ball, world)
        us, them, bystanders = [], [], []
        for robot in sorted(world.robots):
            place, heading, velocity = robot.position, robot.heading, robot.velocity
            if sign < 0:
                place, heading, velocity = -place, wrap_angle(heading + math.pi), -velocity
            chassis, has_ball = self._chassis(robot.id), ball.holder == robot.id
            player = Player(robot.id, chassis, place, heading, velocity, robot.spin, has_ball)
            if robot.id.team is not self.team:
                them.append(player)
            elif robot.id in self._driven and robot.age <= settings.planner.unseen_after:
                if robot.id not in self._controllers:
                    self._controllers[robot.id] = RobotController()
                handling = self._controllers[robot.id].handling
                handling.sense(player, ball, settings.ball.radius, world.stamp)
                us.append(player)
            else:
                bystanders.append(player)
        return View(
            settings,
            world.stamp,
            ball,
            tuple(us),
            tuple(them),
            tuple(bystanders),
            goal_difference=game.score(self.team) - game.score(self.team.opponent),
            step=clamp(step, 0.0, _LONGEST_STEP),
            latency=world.lead,
        )

    def _with_own_kick(self, ball: Ball, world: World) -> Ball:
        """Predicts the ball from our own kick until the camera shows it, for the receiver."""
        for controller in self._controllers.values():
            if kick := controller.handling.unseen_kick(world.stamp, world.lead):
                position, velocity = self._ball_model.at(*kick)
                if ball.holder or ball.velocity.length < _SEEN_KICK_SHARE * velocity.length:
                    path = self._ball_model.path(position, velocity)[:_PATH_POINTS]
                    return Ball(position, velocity, path=path)
        return ball

    def _oriented_ball(self, ball: Ball, sign: float) -> Ball:
        if ball.holder:
            path: tuple[Vec, ...] = (ball.position,)
        else:
            path = (ball.path or self._ball_model.path(ball.position, ball.velocity))[:_PATH_POINTS]
        if sign > 0:
            return ball._replace(path=path)
        turned = tuple(-point for point in path)
        return ball._replace(position=-ball.position, velocity=-ball.velocity, path=turned)


def _validated(move: Move) -> Move:
    kick = move.kick or _VALID_KICK
    total = sum((*move.target, *move.drift, move.heading or 0.0, *kick.at, kick.tolerance))
    if not (math.isfinite(total) and move.speed >= 0 and kick.speed > 0):
        raise ValueError(f"the brain asked for {move}; use finite numbers and positive speeds")
    return move
