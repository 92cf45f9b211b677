"""Two browsers, one of which is slow: its Release or Start spares what the other has pressed."""

import signal
import subprocess

import pytest
from playwright.sync_api import expect
from support.browser import visit
from support.console import address, hold_up
from support.graph import ROBOSOCCER, Running, eventually

from robosoccer_core.game import Phase
from robosoccer_core.ros import topics


@pytest.fixture(scope="module")
def graph():
    node, anywhere = f"{ROBOSOCCER}-node", ("--ros-args", "-p", "console.port:=0")
    with Running("console", *anywhere, program=[node]) as graph:
        graph.bridge, referee = (
            subprocess.Popen([node, name], env=graph.environment) for name in ("bridge", "referee")
        )
        with graph.bridge, referee:
            try:
                yield graph
            finally:
                graph.bridge.kill()
                referee.kill()


def click_slowly(page, action):
    """Returns the request, which is held up on its way."""
    held = hold_up(page, action)
    page.click(f"#{action}")
    return held()


def is_obeyed(page, action):
    with page.expect_response(f"**/actions/{action}") as answered:
        page.click(f"#{action}")
    return answered.value.ok


def press(page, graph, action):
    eventually(lambda: page.request.post(f"{address(graph)}/actions/{action}").ok, action)


def test_a_slow_release_spares_a_later_stop(browser, graph):
    with visit(browser, address(graph)) as slow, visit(browser, address(graph)) as other:
        slow.click("#stop")
        release = click_slowly(slow, "release")
        with other.expect_response("**/actions/stop"):
            other.keyboard.press("Space")
        release.continue_()
        expect(slow.locator("#refusal")).to_contain_text("pressed again since")
        assert graph.watcher.next(topics.STOP_LATCH.topic).id
        eventually(lambda: is_obeyed(slow, "release"), "the page to show the later stop")
        expect(other.locator("#stopped")).to_be_hidden()


def test_a_slow_start_spares_a_later_halt(browser, graph):
    with visit(browser, address(graph)) as page:
        press(page, graph, "halt")
        start = click_slowly(page, "start")
        press(page, graph, "halt")
        start.continue_()
        expect(page.locator("#refusal")).to_contain_text("a halt has been called since")
        graph.watcher.next(topics.GAME_STATE, lambda ruling: ruling.game.phase is Phase.HALTED)
        press(page, graph, "start")
        expect(page.locator("#halt")).to_be_enabled()


def test_a_slow_release_does_not_withdraw_a_stop_that_no_bridge_has_heard(browser, graph):
    with visit(browser, address(graph)) as page:
        press(page, graph, "stop")
        release = click_slowly(page, "release")
        graph.bridge.send_signal(signal.SIGSTOP)
        try:
            page.keyboard.press("Space")
            expect(page.locator("#refusal")).to_contain_text("not confirmed")
            release.continue_()
            expect(page.locator("#refusal")).to_contain_text("pressed again since")
        finally:
            graph.bridge.send_signal(signal.SIGCONT)
        press(page, graph, "release")
        expect(page.locator("#stopped")).to_be_hidden()
