"""The page, in charge of one simulated match that all these tests share."""

import math
import os
import signal
import time

import numpy as np
import pytest
from playwright.sync_api import expect
from std_srvs.srv import SetBool
from support.browser import visit
from support.console import address, drag, on_pitch, on_screen
from support.graph import Running, eventually

from robosoccer_console.nodes.markers import MARKERS
from robosoccer_core.game import Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import images, topics
from robosoccer_core.scenario import load_scenario
from robosoccer_core.world import Ball, Robot, World
from robosoccer_vision.calibration.file import load_calibration
from robosoccer_vision.image_encodings import decode_compressed

FPS = 15
BLUE, YELLOW = RobotId(Team.BLUE, 0), RobotId(Team.YELLOW, 0)
START = World(
    0.0,
    0,
    Ball(Vec(0.3, -0.6)),
    (
        Robot(BLUE, Vec(-0.6, 0.5)),
        Robot(RobotId(Team.BLUE, 1), Vec(-1.2, -0.2)),
        Robot(YELLOW, Vec(0.5, -0.1)),
        Robot(RobotId(Team.YELLOW, 1), Vec(1.2, 0.0)),
    ),
)
CAMERA, OVERLAY = (images.compressed(name).name for name in (images.CAMERA, images.OVERLAY))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("club")


@pytest.fixture(scope="module")
def match(folder):
    (folder / "match.yaml").write_text(f"camera: {{fps: {FPS}}}\nconsole: {{port: 0}}\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        with Running("match", "--config", "match.yaml", "--away", "idle") as match:
            patch.undo()
            yield match
    assert "Traceback" not in "".join(match.log)


@pytest.fixture
def page(browser, match):
    """Halted, with everything in its place."""
    match.watcher.tell_referee("halt")
    match.watcher.call(SetBool, topics.PAUSE, data=False)
    match.watcher.next(
        topics.WORLD,
        is_at_start,
        nudge=lambda: match.watcher.publish(topics.PLACE, START),
    )
    with visit(browser, address(match)) as page:
        expect(page.locator("#pitch .robot")).to_have_count(4)
        expect(page.locator("#pause")).to_be_visible()
        yield page


def is_at_start(world):
    found = [world.ball, *(world.robot(robot.id) for robot in START.robots)]
    return all(found) and all(
        body.position.distance(wanted.position) < 0.02 and body.velocity.length < 0.03
        for body, wanted in zip(found, (START.ball, *START.robots), strict=True)
    )


def truth(match, condition=lambda world: True):
    return match.watcher.next(topics.TRUTH, condition)


def speed(world):
    return world.robot(BLUE).velocity.length


def listeners(match, topic):
    return {each.node_name for each in match.watcher.node.get_subscriptions_info_by_topic(topic)}


def test_space_stops_moving_robots_until_the_release(match, page):
    page.click("#start")
    truth(match, lambda world: speed(world) > 0.2)
    page.keyboard.press("Space")
    expect(page.locator("#obstacles")).to_contain_text("emergency stop is latched")
    truth(match, lambda world: all(robot.velocity.length < 0.01 for robot in world.robots))
    page.click("#release")
    truth(match, lambda world: speed(world) > 0.2)
    expect(page.locator("#pace")).to_contain_text("fps")
    expect(page.locator("#link")).to_contain_text("Round trip")
    page.click("#halt")
    expect(page.locator("#phase")).to_have_text("Halted")


def test_a_stop_pressed_while_the_bridge_is_dead_reaches_the_next_one(match, page):
    assert not match.watcher.next(topics.EMERGENCY_STOPPED)
    os.kill(match.pids()["bridge"], signal.SIGKILL)
    page.keyboard.press("Space")
    match.watcher.next(topics.EMERGENCY_STOPPED, bool)
    page.click("#release")
    match.watcher.next(topics.EMERGENCY_STOPPED, lambda stopped: not stopped)


def test_a_robot_is_driven_until_the_key_or_the_connection_goes(match, page):
    page.get_by_role("tab", name="Drive").click()
    page.click("#take")
    page.keyboard.down("w")
    truth(match, lambda world: world.robot(BLUE).velocity.x > 0.2)
    page.keyboard.up("w")
    truth(match, lambda world: speed(world) < 0.01)

    page.keyboard.down("s")
    truth(match, lambda world: world.robot(BLUE).velocity.x < -0.2)
    page.context.set_offline(True)
    match.watcher.next(topics.commands("manual"), lambda sent: not sent.robots[0].velocity.length)
    stopped = truth(match, lambda world: speed(world) < 0.01)
    assert stopped.robot(BLUE).position.x > -1.3  # so it was not the wall that stopped it
    expect(page.locator("#drive-trouble")).to_contain_text("Control is lost")


def test_things_are_dragged_flicked_stepped_and_saved_while_no_time_passes(match, page, tmp_path):
    page.click("#pause")
    expect(page.locator("#phase")).to_contain_text("paused")
    match.watcher.next(topics.LAG, lambda lag: lag > 0.3)
    paused = truth(match)

    there = Vec(-0.3, -0.2)
    drag(page, on_pitch(page, START.robots[0].position), on_pitch(page, there))
    truth(match, lambda world: world.robot(BLUE).position.distance(there) < 0.03)
    drawn = "document.querySelector('#pitch .robot').transform.baseVal[0].matrix.f"
    eventually(lambda: abs(page.evaluate(drawn) - 200) < 30, "the tracker to follow")
    drag(page, on_pitch(page, there + Vec(0.15, 0)), on_pitch(page, there + Vec(0, 0.5)))
    truth(match, lambda world: abs(world.robot(BLUE).heading - math.pi / 2) < 0.1)

    mouse, now = page.context.new_cdp_session(page), time.time()
    for step, kind in enumerate(["mousePressed", "mouseMoved", "mouseMoved", "mouseReleased"]):
        x, y = on_pitch(page, START.ball.position + Vec(0.04 * step, 0))  # at 1 m/s
        event = {"type": kind, "x": x, "y": y, "button": "left", "timestamp": now + 0.04 * step}
        mouse.send("Input.dispatchMouseEvent", event)
    flicked = truth(match, lambda world: world.ball.velocity.x > 0.5)
    assert flicked.ball.velocity == pytest.approx((1, 0), abs=0.15)
    assert flicked.stamp - paused.stamp < 0.02

    page.click("#step")
    stepped = truth(match, lambda world: world.stamp > flicked.stamp + 0.5 / FPS)
    rolled = stepped.ball.position.x - flicked.ball.position.x
    assert rolled == pytest.approx(flicked.ball.velocity.x / FPS, rel=0.1)

    with page.expect_download() as download:
        page.click("#save-position")
    download.value.save_as(tmp_path / "saved.yaml")
    saved = load_scenario(tmp_path / "saved.yaml").placement
    assert saved.robot(BLUE).position.distance(there) < 0.03
    assert saved.ball.velocity.x > 0.5

    page.click("#pause")
    page.click("#start")
    truth(match, lambda world: speed(world) > 0.2)  # the bridge takes the late stamps for fresh


def test_calls_brains_and_strategies_reach_their_nodes(match, page):
    hear = match.watcher.next
    page.get_by_role("tab", name="Match").click()
    page.get_by_label("One goal more for yellow").click()
    expect(page.locator("#yellow-score")).to_have_text("1")
    page.locator("[data-restart=penalty][data-team=yellow]").click()
    hear(topics.GAME_STATE, lambda ruling: ruling.game.awarded is Team.YELLOW)

    refused = page.request.post(
        f"{address(match)}/actions/brain", data={"bench": "home", "brain": "mine.py"}
    )
    assert (refused.status, "not on offer" in refused.text()) == (409, True)
    page.select_option("#home-brain", "fields")
    for name in ("placing_timeout", "prepare_timeout", "restart_timeout"):
        assert match.watcher.set_parameter("referee", f"rules.{name}", 0.1).successful
    page.click("#start")
    expect(page.locator("#side")).to_be_disabled()
    expect(page.locator("#field")).to_be_visible()
    hear(topics.GAME_STATE, lambda ruling: ruling.game.phase is Phase.PLAY)

    def worth(decisions):
        return [u for each in decisions.robots for goal, u in each.utilities if goal == "KeepGoal"]

    hear(topics.decisions("home"), lambda decisions: any(worth(decisions)))
    chip = page.locator("#home-bench").get_by_text("KeepGoal")
    chip.click()
    expect(chip).to_have_attribute("aria-pressed", "false")
    hear(topics.decisions("home"), lambda decisions: set(worth(decisions)) == {0})
    chip.click()
    hear(topics.decisions("home"), lambda decisions: any(worth(decisions)))

    page.click("#halt")
    for colour, left in (("yellow", Team.YELLOW), ("blue", Team.BLUE)):
        page.select_option("#colour", colour)
        hear(topics.GAME_STATE, lambda ruling, left=left: ruling.game.left_team is left)
        hear(topics.commands("home"), lambda sent, left=left: sent.robots[0].id.team is left)
        hear(topics.commands("away"), lambda sent, left=left: sent.robots[0].id.team is not left)
        expect(page.locator(f"#home-bench.{colour}")).to_be_visible()


def test_a_calibration_is_made_saved_and_taken_up(match, page, folder):
    (folder / "calibration.yaml").write_text("somebody else's")
    ball = match.watcher.next(topics.DETECTIONS, lambda seen: seen.ball).ball
    page.get_by_role("tab", name="Calibrate").click()
    expect(page.locator("#calibration-file")).to_contain_text("calibration-2.yaml")

    def ball_is_lit():
        served = page.request.get(f"{address(match)}/pictures/draft").body()
        blue, _, red = decode_compressed(served)[round(ball.pixel.y), round(ball.pixel.x)].tolist()
        return red > blue + 100

    page.locator("#colours .blue").click()
    page.mouse.click(*on_screen(page, "#corners", *ball.pixel))
    expect(page.locator("#refusal")).to_contain_text("Could not sample that")
    page.locator("#colours .ball").click()
    page.mouse.click(*on_screen(page, "#corners", *ball.pixel))
    eventually(ball_is_lit)
    expect(page.locator("#colour-note")).to_be_empty()
    page.get_by_label("Value, highest").fill("20")
    eventually(lambda: not ball_is_lit())
    page.click("#calibration-undo")
    eventually(ball_is_lit)

    ring = page.locator("#corners circle").first
    corner = np.array([float(ring.get_attribute(name)) for name in ("cx", "cy")])
    with page.expect_response("**/calibration-corners"):
        drag(page, on_screen(page, "#corners", *corner), on_screen(page, "#corners", *corner + 20))
    assert not (folder / "calibration-2.yaml").exists()
    page.click("#calibration-save")
    expect(page.locator("#calibration-file")).to_contain_text("In use")

    saved = load_calibration(folder / "calibration-2.yaml")
    assert saved.corners[0] == pytest.approx(corner + 20, abs=1.5)
    assert "ball" in saved.samples
    assert (folder / "calibration.yaml").read_text() == "somebody else's"
    match.watcher.next(
        topics.DETECTIONS,
        lambda seen: seen.ball and seen.ball.position.distance(ball.position) > 0.02,
    )
    assert match.watcher.set_parameter("detector", "detector.calibration", "").successful


def test_parameters_apply_at_once_or_are_refused_with_the_reason(match, page):
    def brightness():
        served = page.request.get(f"{address(match)}/pictures/camera").body()
        return decode_compressed(served).mean() if served else 0

    usual, set_parameter = eventually(brightness), match.watcher.set_parameter
    assert set_parameter("simulator", "rendering.brightness", 0.5).successful
    eventually(lambda: brightness() == pytest.approx(usual / 2, rel=0.1))
    assert set_parameter("simulator", "rendering.brightness", 1.0).successful
    assert "absent.yaml" in set_parameter("detector", "detector.calibration", "absent.yaml").reason
    assert "left" in set_parameter("referee", "teams.side", "middle").reason


def test_nothing_is_made_for_a_page_that_has_gone(match, page):
    expect(page.locator("#picture")).to_be_visible()
    eventually(lambda: listeners(match, CAMERA) == {"console"}, "the camera to be wanted")
    assert not listeners(match, OVERLAY)
    assert "markers" not in listeners(match, topics.WORLD.name)
    page.get_by_text("Detections").click()
    eventually(lambda: listeners(match, OVERLAY), "the overlay to be wanted")
    page.close()

    costly = [CAMERA, OVERLAY, images.CAMERA, topics.WORLD.name, topics.COMMANDS_SENT.name]
    costly += [topics.decisions("home").name, topics.potential(BLUE).name]
    eventually(lambda: all("console" not in listeners(match, each) for each in costly))
    match.watcher.tell_referee("start")
    groups = {"", "pitch", "robots", "ball", "paths", "decisions"}
    match.watcher.next(MARKERS, lambda array: {each.ns for each in array.markers} == groups)
