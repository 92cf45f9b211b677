import pytest
from playwright.sync_api import expect
from support.browser import LAPTOP, visit
from support.octagon import clearance, installed  # noqa: F401

from robosoccer_console.channels import setup_channel
from robosoccer_console.look import Moment
from robosoccer_console.scene import scene
from robosoccer_core.settings import load_settings

pytestmark = pytest.mark.usefixtures("installed")


def test_the_page_draws_a_games_outline_and_markings(browser, site):
    site.board.post(setup=setup_channel(load_settings("octagon")))
    with visit(browser, site.url, LAPTOP) as page:
        expect(page.locator("#pitch polyline.marking")).to_have_count(5)
        covers = "(floor, [x, y]) => floor.isPointInFill(new DOMPoint(x, y))"
        assert page.locator("#pitch .floor").evaluate(covers, [1250, 600])
        assert not page.locator("#pitch .floor").evaluate(covers, [1250, 900])


def test_rviz_gets_a_floor_and_lines_within_the_outline():
    floor, walls, halfway, circle, *_ = scene(load_settings("octagon"), Moment())
    assert [len(shape.points) for shape in (floor, walls, halfway, circle)] == [24, 9, 2, 25]
    assert min(map(clearance, [*floor.points, *walls.points])) == pytest.approx(0)
