"""`robosoccer humanoid match`, as a user runs it."""

import json
import re
import socket

from playwright.sync_api import expect
from support.browser import chromium, visit
from support.graph import Running, run, run_json

from robosoccer_core.identity import Team
from robosoccer_core.ros import topics
from robosoccer_humanoid.cognition.interface import Action
from robosoccer_humanoid.kinematic.match import Match
from robosoccer_humanoid.kinematic.world import Conditions
from robosoccer_humanoid.nodes import team_topics


def test_a_fast_match_is_the_seeds_match():
    printed = run_json("humanoid", "match", "--fast", "--duration", 3, "--seed", 4)
    match = Match(Conditions(4))
    match.play(3.0)
    assert printed.pop("speedup") > 0
    assert printed == match.scorecard.summary(match.world)


def test_a_fast_match_refuses_to_record(tmp_path):
    result = run("humanoid", "match", "--fast", "--record", tmp_path / "bag")
    assert result.returncode == 2
    assert "leave out --fast" in result.stderr


def test_senses_cross_the_graph_unchanged():
    match, topic = Match(Conditions()), team_topics.senses("blue_2")
    for _ in range(20):
        match.step()
        senses = match.senses[Team.BLUE, 2]._replace(time=1.5)
        assert topic.read(topic.write(senses)) == senses


def test_on_the_graph_it_obeys_a_game_controller_shows_the_players_and_records(
    controller, tmp_path
):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as spare:
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
    config, bag = tmp_path / "settings.yaml", tmp_path / "bag"
    ports = {"port": port, "reply_port": controller.reply_port}
    config.write_text(json.dumps({"version": 1, "humanoid": {"game_controller": ports}}))
    flags = ("--game-controller", "--config", config, "--record", bag, "--json")
    with Running("humanoid", "match", *flags) as match:
        match.line("Waiting for a GameController")
        controller.send(controller.packet(1, penalised=[3], score=2), port)
        hear = match.watcher.next
        hear(team_topics.decision("blue_2"), lambda it: it.output.request.action is Action.WALK)
        assert hear(team_topics.decision("blue_3")).belief.game_state == "Penalised"
        assert controller.reply().startswith(b"RGrt")

        url = re.search(r"http://\S+", match.line("Console:"))[0]
        with chromium() as browser, visit(browser, url) as page:
            expect(page.locator("#blue-score")).to_have_text("2")
            expect(page.locator("[data-player=blue_3]")).to_contain_text("Penalised")
            expect(page.locator("[data-player=yellow_1]")).to_contain_text("goalie")
            expect(page.locator(".particles")).to_have_attribute("d", re.compile("(M[^M]+){200}"))
            page.click("#stop")
            assert hear(topics.EMERGENCY_STOPPED, bool)
        assert match.interrupt() == 0
    summary = json.loads(match.line('"score"'))
    assert summary["score"] == {"home": 2, "away": 0}
    assert {"blue_1", "yellow_5", "humanoid_field"} <= set(summary["nodes"])
    assert "/yellow_5/senses" in (bag / "metadata.yaml").read_text()
