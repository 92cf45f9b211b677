import math

import pytest
from playwright.sync_api import expect
from support.browser import LAPTOP, PHONE, visit
from support.graph import eventually

from robosoccer_console.channels import moment_channels
from robosoccer_console.look import Moment
from robosoccer_core.decision import Decision
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.world import Ball, Robot, World

BLUE = RobotId(Team.BLUE, 0)
WORLD = World(0.0, 1, Ball(Vec(0.75, 0.55)), (Robot(BLUE, Vec(-0.75, -0.55), math.pi / 2),))
GAME = GameState(Phase.KICKOFF, awarded=Team.YELLOW, blue_score=2, yellow_score=1, clock=65.9)


def post(site, world=WORLD, game=GAME, decisions=()):
    site.board.post(**moment_channels(Moment(world, game, decisions)))


def middle(page, selector):
    """As shares of the floor, from its top left corner on the screen."""
    return page.evaluate(
        """(selector) => {
            const [it, floor] = [selector, ".floor"].map(
                (each) => document.querySelector(`#pitch ${each}`).getBoundingClientRect());
            return [(it.x + it.width / 2 - floor.x) / floor.width,
                    (it.y + it.height / 2 - floor.y) / floor.height];
        }""",
        selector,
    )


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_the_match_is_shown_the_right_way_up_with_the_stop_in_sight(browser, site, size):
    post(site)
    with visit(browser, site.url, size) as page:
        expect(page.locator("#phase")).to_have_text("Kick-off: yellow")
        expect(page.locator("#scoreboard b")).to_have_text(["2", "1"])
        expect(page.locator("#clock")).to_have_text("1:05")
        assert middle(page, ".football") == pytest.approx([0.75, 0.25], abs=0.01)
        assert middle(page, ".body") == pytest.approx([0.25, 0.75], abs=0.01)
        assert middle(page, ".robot polyline") == pytest.approx([0.25, 0.695], abs=0.01)
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]
        for end in ("#squad", "h1"):
            page.locator(end).scroll_into_view_if_needed()
            expect(page.locator("#stop")).to_be_in_viewport(ratio=1)


def test_words_from_the_graph_stay_words_and_odd_values_break_nothing(browser, site):
    markup = "<img src=x><i>hello</i>"
    odd = (Robot(RobotId(Team.BLUE, 4), Vec(math.nan, 0.0)), Robot(RobotId(Team.BLUE, 99), Vec()))
    world = WORLD._replace(robots=WORLD.robots + odd)
    post(site, world, GAME._replace(reason=markup), (Decision(BLUE, markup, markup),))
    with visit(browser, site.url) as page:
        for selector in ("#reason", "#pitch .role", ".part", ".doing"):
            expect(page.locator(selector).first).to_contain_text(markup)
        assert page.locator("i").count() == 0


def test_space_stops_even_with_release_in_focus_and_a_failure_is_told(browser, site):
    site.board.post(stopped=True)
    with visit(browser, site.url) as page:
        page.click("#release")
        eventually(lambda: site.pressed == ["release"])
        page.keyboard.press("Space")
        eventually(lambda: "stop" in site.pressed)
        site.refusal = "no bridge is running"
        page.click("#stop")
        expect(page.locator("#refusal")).to_contain_text("not confirmed: no bridge is running")
        assert site.pressed == ["release", "stop"]


def test_a_lost_connection_is_told_and_mended(browser, site):
    post(site)
    with visit(browser, site.url) as page:
        expect(page.locator("#connection")).to_have_text("Live")
        site.close()
        expect(page.locator("#lost")).to_be_visible()
        post(site, game=GAME._replace(blue_score=3))
        site.open()
        expect(page.locator("#blue-score")).to_have_text("3")
        expect(page.locator("#lost")).to_be_hidden()
