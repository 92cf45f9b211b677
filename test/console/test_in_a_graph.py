"""The console and the markers, among the real nodes."""

import yaml
from playwright.sync_api import expect
from support.browser import visit
from support.graph import ROBOSOCCER, Running, eventually
from visualization_msgs.msg import Marker

from robosoccer_console.nodes.markers import MARKERS
from robosoccer_core.geometry import Vec
from robosoccer_core.resources import share_directory
from robosoccer_core.ros import images, topics
from robosoccer_core.world import Ball, World

CAMERA, OVERLAY = (images.compressed(name).name for name in (images.CAMERA, images.OVERLAY))


def alone(executable, *parameters):
    return Running(executable, "--ros-args", *parameters, program=[f"{ROBOSOCCER}-node"])


def address(graph):
    return graph.line("Console: http://127.0.0.1:").split()[-1]


def listeners(graph, topic):
    return {each.node_name for each in graph.watcher.node.get_subscriptions_info_by_topic(topic)}


def test_a_match_is_watched_stopped_and_restarted_from_the_page(browser):
    with Running("match") as match:
        with visit(browser, address(match)) as page:
            expect(page.locator("#pitch .robot")).to_have_count(4)
            expect(page.locator("#pitch .role")).to_have_count(4)
            expect(page.locator("#picture")).to_be_visible()
            assert (listeners(match, CAMERA), listeners(match, OVERLAY)) == ({"console"}, set())
            assert "markers" not in listeners(match, topics.WORLD.name)

            page.keyboard.press("Space")
            match.watcher.next(topics.EMERGENCY_STOPPED, lambda stopped: stopped)
            page.click("#release")
            match.watcher.next(topics.EMERGENCY_STOPPED, lambda stopped: not stopped)
            page.click("#halt")
            expect(page.locator("#phase")).to_have_text("Halted")
            page.click("#start")
            expect(page.locator("#phase")).not_to_have_text("Halted")

            page.get_by_text("Detections").click()
            eventually(lambda: listeners(match, OVERLAY), "the overlay to be wanted")

        costly = (CAMERA, OVERLAY, topics.WORLD.name, topics.decisions("home").name)
        eventually(lambda: all("console" not in listeners(match, each) for each in costly))
        groups = {"", "pitch", "robots", "ball", "paths", "decisions"}
        match.watcher.next(MARKERS, lambda array: {each.ns for each in array.markers} == groups)
    assert "Traceback" not in "".join(match.log)


def test_the_page_works_with_no_referee_and_no_bridge(browser):
    with alone("console", "-p", "console.port:=0") as graph, visit(browser, address(graph)) as page:
        expect(page.locator("#blind")).to_be_visible()
        graph.watcher.publish(topics.WORLD, World(0.0, 1, Ball(Vec()), ()))
        expect(page.locator(".football")).to_be_visible()
        expect(page.locator("#phase")).to_have_text("No referee")
        expect(page.locator("#start")).to_be_disabled()
        expect(page.locator("#halt")).to_be_disabled()
        page.click("#stop")
        expect(page.locator("#refusal")).to_contain_text("no bridge is running")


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
