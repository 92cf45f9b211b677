"""The console and the markers, among the real nodes."""

import ast
import json
import subprocess

import cv2
import yaml
from playwright.sync_api import expect
from rcl_interfaces.msg import Log
from rclpy.qos import DurabilityPolicy, QoSProfile
from support.browser import visit
from support.console import address
from support.graph import ROBOSOCCER, Running, eventually
from visualization_msgs.msg import Marker

from robosoccer_console.nodes.markers import MARKERS
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import Team
from robosoccer_core.resources import share_directory
from robosoccer_core.ros import images, topics
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, World
from robosoccer_sim.renderer import Renderer

KEPT = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def alone(executable, *parameters):
    return Running(executable, "--ros-args", *parameters, program=[f"{ROBOSOCCER}-node"])


def test_the_page_works_with_no_referee_and_no_bridge(browser):
    with alone("console", "-p", "console.port:=0") as graph, visit(browser, address(graph)) as page:
        expect(page.locator("#blind")).to_be_visible()

        def ball_is_drawn():
            graph.watcher.publish(topics.WORLD, World(0.0, 1, Ball(Vec()), ()))
            return page.locator(".football").is_visible()

        eventually(ball_is_drawn)
        expect(page.locator("#phase")).to_have_text("No referee")
        expect(page.locator("#start")).to_be_disabled()
        expect(page.locator("#halt")).to_be_disabled()
        page.click("#stop")
        expect(page.locator("#refusal")).to_contain_text("no bridge is running")

        rosout = graph.watcher.node.create_publisher(Log, "/rosout", KEPT)
        rosout.publish(Log(level=40, name="watcher", msg="<b>bold</b> news"))
        page.get_by_role("tab", name="Log").click()
        expect(page.locator("#lines .error")).to_contain_text("watcher<b>bold</b> news")


def test_a_stop_that_nobody_answered_reaches_a_bridge_that_comes_later(browser):
    with alone("console", "-p", "console.port:=0") as graph, visit(browser, address(graph)) as page:
        page.click("#stop")
        expect(page.locator("#refusal")).to_contain_text("not confirmed")
        command = [f"{ROBOSOCCER}-node", "bridge"]
        with subprocess.Popen(command, env=graph.environment) as bridge:
            try:
                expect(page.locator("#stopped")).to_be_visible()
            finally:
                bridge.terminate()


def test_the_token_opens_the_page_and_is_never_logged(browser):
    with alone("console", "-p", "console.port:=0", "-p", "console.host:=127.0.0.2") as graph:
        logged = []
        graph.watcher.node.create_subscription(Log, "/rosout", logged.append, KEPT)
        url, token = address(graph).split("/?token=")
        with visit(browser, url) as page:
            expect(page.locator("body")).to_contain_text("with its token")
            page.goto(address(graph))
            expect(page.locator("#connection")).to_have_text("Live")
            assert token not in page.url
            page.reload()
            expect(page.locator("#connection")).to_have_text("Live")
    assert sum(token in line for line in graph.log) == 1
    assert not any(token in line.msg for line in logged)


def test_a_replay_is_sought_and_stepped_through(browser, tmp_path):
    settings = load_settings("1v1")
    renderer = Renderer(settings)
    for frame in range(30):  # the ball moves a centimetre in each
        picture = renderer.render(World(0.0, 0, Ball(Vec(frame / 100, 0.2)), ()))
        cv2.imwrite(str(tmp_path / f"{frame}.jpg"), picture)

    with Running("replay", tmp_path, "--game", "1v1") as replay:
        hear = replay.watcher.next
        hear(topics.REPLAY_STATE, lambda state: state.paused)  # it waits at the end
        with visit(browser, address(replay)) as page:
            expect(page.locator(".football")).to_be_visible()
            page.locator("#seek").click()
            sought = hear(topics.REPLAY_STATE, lambda state: 0.4 < state.position < 0.6).position
            ball = "document.querySelector('#pitch .football')?.cx.baseVal.value"
            eventually(lambda: abs((page.evaluate(ball) or 0) - 300 * sought) < 25)
            page.click("#replay-step")
            hear(topics.REPLAY_STATE, lambda state: round(30 * (state.position - sought)) == 1)
            page.select_option("#speed", "0.25")
            page.click("#loop")
            page.click("#replay-play")
            hear(topics.REPLAY_STATE, lambda s: s.speed == 0.25 and s.looping and not s.paused)


def test_a_lone_team_changes_its_plates_and_plays_on(tmp_path):
    config = tmp_path / "alone.yaml"
    config.write_text("game: 1v1\ncamera: {fps: 15}\nrobots:\n  blue_0: {port: sim}\n")
    with Running("match", "--headless", "--config", config) as match:
        watcher = match.watcher
        watcher.next(topics.ROBOT_STATUS, lambda report: report.robots[0].connected)
        refusal = watcher.set_parameter("referee", "teams.colour", "yellow")
        assert "halt it first" in refusal.reason
        watcher.tell_referee("halt")
        assert watcher.set_parameter("referee", "teams.colour", "yellow").successful
        assert watcher.set_parameter("referee", "rules.half_duration", 2.0).successful
        watcher.next(topics.TRUTH, lambda truth: truth.team(Team.YELLOW))
        watcher.tell_referee("start")
        watcher.next(topics.GAME_STATE, lambda ruling: ruling.game.half == 2)
        watcher.next(topics.TRUTH, lambda truth: truth.robots[0].velocity.length > 0.2)
        assert watcher.next(topics.ROBOT_STATUS).robots[0].id.team is Team.YELLOW


def test_the_rqt_perspective_shows_the_overlay():
    saved = json.loads((share_directory() / "config" / "robosoccer.perspective").read_text())
    viewer = saved["groups"]["pluginmanager"]["groups"]["plugin__rqt_image_view__ImageView__1"]
    topic = ast.literal_eval(viewer["groups"]["plugin"]["keys"]["topic"]["repr"])
    assert topic == f"/{images.OVERLAY}"


def test_markers_alone_give_rviz_what_its_layout_names():
    layout = yaml.safe_load((share_directory() / "config" / "robosoccer.rviz").read_text())
    manager = layout["Visualization Manager"]
    shown = [display["Topic"]["Value"] for display in manager["Displays"]]
    assert shown == [f"/{name}" for name in (MARKERS.name, images.CAMERA, images.OVERLAY)]

    with alone("markers") as graph:
        heard = graph.watcher.listen(MARKERS)

        def ball_drawn():
            graph.watcher.publish(topics.WORLD, World(0.0, 1, Ball(Vec(0.5, -0.25)), ()))
            return heard and heard[-1].markers[-1].ns == "ball" and heard[-1].markers

        wipe, *_, ball = markers = eventually(ball_drawn)
    assert wipe.action == Marker.DELETEALL
    assert (ball.type, ball.pose.position.x, ball.pose.position.y) == (Marker.SPHERE, 0.5, -0.25)
    assert {each.header.frame_id for each in markers} == {manager["Global Options"]["Fixed Frame"]}
