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

REPLAY = {"position": 1, "duration": 60, "speed": 1, "paused": True, "looping": False}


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
        for end in ("#camera", "h1"):
            page.locator(end).scroll_into_view_if_needed()
            expect(page.locator("#stop")).to_be_in_viewport(ratio=1)
        for tab in page.get_by_role("tab").all():
            tab.click()
            expect(page.locator("#stop")).to_be_in_viewport(ratio=1)
            assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]


def test_words_from_the_graph_stay_words_and_odd_values_break_nothing(browser, site):
    markup = "<img src=x><i>hello</i>"
    odd = (Robot(RobotId(Team.BLUE, 4), Vec(math.nan, 0.0)), Robot(RobotId(Team.BLUE, 99), Vec()))
    world = WORLD._replace(robots=WORLD.robots + odd)
    decision = Decision(BLUE, markup, markup, markup, (markup,), ((markup, math.nan),))
    post(site, world, GAME._replace(reason=markup), (decision,))
    site.board.post(
        log=[{"number": 0, "time": 0, "level": "error", "node": markup, "text": markup}],
        problems={markup: markup},
        brains=[markup],
        benches={"home": {"brain": markup, "disallowed": [markup]}},
        replay=REPLAY | {"difference": markup},
        marks={"goals": [], "differences": []},
    )
    with visit(browser, site.url) as page:
        for tab, selectors in {
            "Why": "#reason .role .part .doing #verdict #failed #utilities #history #difference",
            "Match": "#home-bench",
            "Log": "#problems #lines",
        }.items():
            page.get_by_role("tab", name=tab).click()
            for selector in selectors.split():
                expect(page.locator(selector).first).to_contain_text(markup)
        assert page.locator("i").count() == 0


def test_a_decision_is_explained_and_can_be_looked_back_at(browser, site):
    weighed = (("Score", 0.75), ("Pass", 0.25))
    post(site, decisions=(Decision(BLUE, "", "Score", "Clear", ("Shoot: lane is open",), weighed),))
    with visit(browser, site.url) as page:
        expect(page.locator("#verdict")).to_have_text("Score \u203a Clear")
        moved = WORLD._replace(ball=Ball(Vec()))
        post(site, moved, GAME._replace(clock=70.0), (Decision(BLUE, "", "Defend"),))
        site.board.post(stopped=True)
        expect(page.locator("#obstacles")).to_have_text("The emergency stop is latched.")
        expect(page.locator("#verdict")).to_have_text("Defend")

        page.locator("#history").get_by_text("Score").click()
        expect(page.locator("#failed")).to_have_text("Not Shoot, which needs “lane is open”")
        expect(page.locator("#clock")).to_have_text("1:05")
        bars = page.locator("progress").evaluate_all("(bars) => bars.map((bar) => bar.value)")
        assert bars == [0.75, 0.25]
        assert middle(page, ".football") == pytest.approx([0.75, 0.25], abs=0.01)
        expect(page.locator("#stopped")).to_be_visible()
        page.click("#now")
        assert middle(page, ".football") == pytest.approx([0.5, 0.5], abs=0.01)


def test_a_mark_on_the_timeline_leads_to_just_before_it(browser, site):
    site.board.post(replay=REPLAY, marks={"goals": [30.0], "differences": [50.0, 50.01]})
    with visit(browser, site.url) as page:
        page.get_by_label("goal at 0:30").click()
        eventually(lambda: site.pressed)
        page.get_by_label("difference at 0:50").click()
        eventually(lambda: site.pressed == [("seek", 27.0), ("seek", 49.0)])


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
