"""The kinematic simulator's node: the players' bodies, cameras, radio and referee."""

from functools import partial

from robosoccer_core.game import GameState, Phase
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros.process import Finished
from robosoccer_core.world import Ball
from robosoccer_humanoid.cognition.interface import Game, MotionRequest, Posture, Stage
from robosoccer_humanoid.game_controller import GameControllerLink
from robosoccer_humanoid.kinematic.scorecard import Scorecard
from robosoccer_humanoid.kinematic.world import PLAYERS, STEP, Conditions, KinematicWorld
from robosoccer_humanoid.nodes import team_topics
from robosoccer_humanoid.nodes._simulator import SimulatorNode

_STEPS_PER_REPLY = 10
_PHASES = (Phase.HALTED, Phase.PREPARE_KICKOFF, Phase.HALTED, Phase.PLAY, Phase.FINISHED)


class FieldNode(SimulatorNode):
    _world: KinematicWorld

    def __init__(self) -> None:
        sections = ["humanoid.message_loss", "humanoid.game_controller", "simulator.seed"]
        super().__init__("humanoid_field", sections)
        self._duration = self.option("duration", -1.0, "Seconds to play; negative for no end")
        self._world, self._scorecard = KinematicWorld(Conditions.of(self.settings)), Scorecard()
        self._steps, self._status = 0, ""
        self._decided: dict[RobotId, team_topics.Decision] = {}
        self._senses = {p: self.advertise(team_topics.senses(str(p))) for p in PLAYERS}
        for robot in PLAYERS:
            decisions = team_topics.decision(str(robot))
            self.subscribe_polled(decisions, partial(self._on_decision, robot))
        controller = self.settings.humanoid.game_controller
        self._numbers = {Team.BLUE: controller.home_team, Team.YELLOW: controller.away_team}
        self._link = None
        if controller.enabled:
            address, port, teams = controller.address, controller.port, set(self._numbers.values())
            self._link = GameControllerLink(address, port, controller.reply_port, teams)
            self._world.referee.obey(dict.fromkeys(PLAYERS, Game(Stage.INITIAL)))
            self.get_logger().info(f"Waiting for a GameController on {address}:{port}")
        self._start(STEP, self._step)

    def close(self) -> None:
        if self._link:
            self._link.close()
        nodes = sorted(name for name in self.get_node_names() if not name.startswith("_"))
        self._write_summary(self._scorecard.summary(self._world) | {"nodes": nodes})
        super().close()

    def _on_decision(self, robot: RobotId, decided: team_topics.Decision) -> None:
        self._log_if_late(robot, decided)
        self._decided[robot] = decided
        self._world.act(robot, decided.output)

    def _step(self) -> None:
        self.poll()
        # Time starts once every player has answered, and stands still during an emergency stop.
        if len(self._decided) == len(PLAYERS) and not self._stopped:
            self._advance()
        for robot, publisher in self._senses.items():
            if not self._stopped:
                publisher.publish(self._world.sense(robot)._replace(time=self._stamp))
        self._show()

    def _advance(self) -> None:
        world = self._world
        if 0 <= self._duration < world.time + STEP / 2:
            raise Finished
        for robot, decided in self._decided.items():
            if self._is_late(decided):
                world.physics.bodies[robot].request = MotionRequest()
        self._scorecard.update(world, {robot: each.belief for robot, each in self._decided.items()})
        if self._link:
            self._follow_game_controller(self._link)
        world.step()
        self._steps += 1

    def _follow_game_controller(self, link: GameControllerLink) -> None:
        referee, numbers = self._world.referee, self._numbers
        if packet := link.receive():
            referee.obey({each: packet.game(numbers[each.team], each.number) for each in PLAYERS})
            referee.score = {team: packet.teams[numbers[team]].score for team in Team}
        if link.trouble:
            self.log_throttled("ignoring a packet on the GameController's port", link.trouble)
        if self._steps % _STEPS_PER_REPLY == 0:
            for robot, decided in self._decided.items():
                if not self._is_late(decided):
                    fallen = self._world.physics.bodies[robot].posture is Posture.FALLEN
                    link.reply(numbers[robot.team], decided.belief.report, fallen)

    def _show(self) -> None:
        physics, referee = self._world.physics, self._world.referee
        blue, yellow, stage = *referee.score.values(), referee.stage.name.lower()
        game = GameState(_PHASES[referee.stage], Team.BLUE, referee.kicking, blue, yellow)
        poses = {robot: body.pose for robot, body in physics.bodies.items()}
        self._publish(poses, Ball(physics.ball, physics.ball_velocity), game._replace(reason=stage))
        status = f"{stage}: blue {blue} - {yellow} yellow"
        if status != self._status:
            self._status = status
            self.get_logger().info(status)
