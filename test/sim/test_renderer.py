"""The simulator's picture, read without the detector."""

import math

import numpy as np
import pytest
from support.scenes import robot, scene

from robosoccer_core.geometry import Vec
from robosoccer_core.settings import load_settings
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.plates.dots import DOT_OFFSET


def renderer_for(game="2v2", **rendering):
    changes = {f"rendering.{name}": value for name, value in rendering.items()}
    return Renderer(load_settings(game).changed(changes))


def centre_of(mask):
    return np.argwhere(mask).mean(axis=0)[::-1]


@pytest.mark.parametrize("game", ["2v2", "1v1"])
@pytest.mark.parametrize("place", [(0, 0), (1.1, 0.5), (-1.25, -0.2)])
def test_the_ball_is_drawn_where_the_camera_sees_it(game, place):
    renderer = renderer_for(game)
    blue, green, red = renderer.render(scene(place)).astype(int).transpose(2, 0, 1)
    expected = renderer.camera.to_pixels([place], load_settings(game).ball.radius)[0]
    assert math.dist(centre_of(red > 40 + 2 * np.maximum(blue, green)), expected) < 0.5


@pytest.mark.parametrize("name", ["blue_0", "yellow_4"])
def test_the_odd_dot_is_at_the_back_left_and_at_the_plates_height(name):
    renderer, player = renderer_for(), robot(name, 1.2, 0.8, 90)
    blue, green, red = renderer.render(scene(None, player)).astype(int).transpose(2, 0, 1)
    pink = centre_of((red > green + 60) & (blue > green + 30))
    back_left = [player.position + Vec(-DOT_OFFSET, -DOT_OFFSET)]
    raised, flat = (renderer.camera.to_pixels(back_left, height)[0] for height in (0.19, 0.0))
    assert math.dist(pink, raised) < 0.5
    assert math.dist(pink, flat) > 10


def test_the_lens_bows_the_walls():
    def bow(renderer):
        left, middle, right = renderer.camera.to_pixels([(-1.5, 1.1), (0, 1.1), (1.5, 1.1)])
        return np.interp(middle[0], (left[0], right[0]), (left[1], right[1])) - middle[1]

    assert 8 < bow(renderer_for()) < 25
    assert abs(bow(renderer_for(distortion=0.0))) < 0.01


def test_noise_is_seeded_and_differs_from_frame_to_frame():
    one, twin = renderer_for(noise=3.0), renderer_for(noise=3.0)
    first, second = one.render(scene()), one.render(scene())
    assert np.array_equal(first, twin.render(scene()))
    assert np.std(first.astype(int) - second) == pytest.approx(3 * math.sqrt(2), rel=0.05)


def test_things_out_of_view_leave_no_trace():
    renderer = renderer_for(noise=0.0)
    empty = renderer.render(scene())
    renderer.render(scene((0, 0), robot("blue_0", 1, 0)))
    assert np.array_equal(renderer.render(scene((4, 0), robot("blue_0", -4, 3))), empty)
