"""The tracked world and a person's calls in, the game state out."""

from pathlib import Path

from pydantic import TypeAdapter

from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.identity import Team
from robosoccer_core.ros import topics
from robosoccer_core.ros.latch_server import halt_server
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.scenario import load_scenario
from robosoccer_core.settings import Settings
from robosoccer_core.world import World
from robosoccer_msgs.srv import RefereeCall
from robosoccer_world.referee import Referee

_SAVED = TypeAdapter(tuple[GameState, Phase])


class RefereeNode(SettingsNode):
    yield_seconds = 0.005  # the planners get each world too, and need its ruling only for the next

    def __init__(self) -> None:
        super().__init__("referee", ["pitch", "rules", "teams.colour", "teams.side"])
        self._referee = Referee(self.settings)
        self._stamp = 0.0
        self._saved: GameState | None = None
        self._game_state = self.advertise(topics.GAME_STATE)
        self._sides = self.advertise(topics.SIDES)
        self._sides.publish(self.settings.teams.sides)
        scenario = self.option("scenario", "", "A scenario file to start from")
        if saved := self.recall("game"):
            self._referee.restore(*_SAVED.validate_python(saved))
        elif scenario:
            self._referee.restore(load_scenario(Path(scenario)).start)
            self._referee.halt("the scenario is ready")
        elif self.settings.simulated and not self.settings.has_real_robots:
            self._referee.start()
        self._publish_state()
        self.subscribe_fast(topics.WORLD, self._on_world)
        self._halt_latch = halt_server(self, self._start)
        self.create_service(RefereeCall, topics.REFEREE_CALL, self._on_call)

    def validate_settings(self, settings: Settings) -> None:
        playing = self._referee.state.phase not in (Phase.HALTED, Phase.FINISHED)
        if playing and settings != self.settings:
            raise UserError("colour, side and rules cannot change during play; halt it first")

    def reconfigure(self, before: Settings) -> None:
        if self.settings == before:
            return
        game, teams = self._referee.state, self.settings.teams
        if teams.left_team is not before.teams.left_team:
            game = game._replace(left_team=game.left_team.opponent)
        halted_in, self._referee = self._referee.halted_in, Referee(self.settings)
        self._referee.restore(game, halted_in)
        self._sides.publish(teams.sides)
        self._publish_state()

    def _on_world(self, world: World) -> None:
        self._stamp = world.stamp
        self._referee.update(world)
        self._publish_state()

    def _on_call(
        self, request: RefereeCall.Request, response: RefereeCall.Response
    ) -> RefereeCall.Response:
        referee = self._referee
        calls = {
            request.START: self._start,
            request.HALT: self._halt,
            request.KICKOFF: lambda: referee.award_kickoff(_team(request.team)),
            request.PENALTY: lambda: referee.award_penalty(_team(request.team)),
            request.SCORE: lambda: referee.set_score(request.blue_score, request.yellow_score),
        }
        try:
            if request.call not in calls:
                raise UserError(f"'{request.call}' is not a call; use {', '.join(calls)}")
            calls[request.call]()
        except UserError as error:
            response.reason = str(error)
        else:
            response.accepted = True
            self._publish_state()
        return response

    def _start(self) -> None:
        self._halt_latch.release()
        self._referee.start()
        self._publish_state()

    def _halt(self) -> None:
        self._referee.halt()
        self._halt_latch.press()

    def _publish_state(self) -> None:
        game = self._referee.state
        self._save_state(game)
        self._game_state.publish(Ruling(self._stamp, game))

    def _save_state(self, game: GameState) -> None:
        before, coarse = self._saved, game._replace(clock=game.clock // 1)
        if coarse == before:
            return
        self._saved = coarse
        if game.reason and not (before and before.reason == game.reason):
            self.get_logger().info(game.reason)
        self.remember("game", _SAVED.dump_python((game, self._referee.halted_in), mode="json"))


def _team(name: str) -> Team:
    try:
        return Team(name.lower())
    except ValueError:
        raise UserError(f"'{name}' is not a team; use blue or yellow") from None
