import math
import pickle
import random

import pytest
from support import octagon
from support.octagon import Octagon, clearance, installed  # noqa: F401

from robosoccer_core.ball_model import BallModel
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.pitch import inside_walls, outline, wall_distance
from robosoccer_core.scenario import load_scenario
from robosoccer_core.settings import Settings, load_settings

pytestmark = pytest.mark.usefixtures("installed")


def test_an_installed_game_is_named_like_a_built_in_one(tmp_path):
    (tmp_path / "club.yaml").write_text("game: Octagon\npitch: {length: 3.0}")
    settings = load_settings(path=tmp_path / "club.yaml")
    assert (settings.game, settings.pitch.length, settings.pitch.width) == ("octagon", 3.0, 1.9)
    with pytest.raises(UserError, match="did you mean 'octagon'"):
        load_settings("octogon")


def test_the_outline_follows_the_pitch_wherever_it_goes():
    settings = load_settings("octagon")
    assert outline(settings.pitch)[0] == (1.0, -0.95)
    for same in (
        Settings.model_validate(settings.model_dump()),
        pickle.loads(pickle.dumps(settings)),
    ):
        assert same == settings
        assert same.pitch.walls == settings.pitch.walls
    longer = (
        settings.changed({"pitch.length": 3.0}),
        settings.pitch.model_copy(update={"length": 3}),
    )
    assert outline(longer[0].pitch)[0] == outline(longer[1])[0] == (1.2, -0.95)
    square = settings.changed({"game": "1v1"}).pitch
    assert square != settings.pitch
    assert not square.corner_walls
    assert not Settings().pitch.corner_walls


@pytest.mark.parametrize(
    ("spoil", "problem"),
    [
        (lambda corners: corners[::-1], "counter-clockwise"),
        (lambda corners: [], "convex"),
        (lambda corners: [corners[0], Vec(0.9, -0.5), *corners[1:]], "convex"),
        (lambda corners: [Vec(1.3, -0.95), *corners[2:]], "half turn"),
        (lambda corners: [corner * 1.1 for corner in corners], "beyond length or width"),
        (lambda corners: [corner * 0.9 for corner in corners], "goal mouth"),
    ],
)
def test_an_outline_that_cannot_be_played_in_is_refused(monkeypatch, spoil, problem):
    sound = Octagon.outline
    monkeypatch.setattr(Octagon, "outline", lambda game, pitch: spoil(sound(game, pitch)))
    with pytest.raises(UserError, match=f"octagon.yaml.*outline of the game octagon .*{problem}"):
        load_settings("octagon")


def test_a_corner_cut_by_nothing_is_square(monkeypatch):
    monkeypatch.setattr(octagon, "CUT", 0.0)
    assert len(load_settings("octagon").pitch.walls) == 4


def test_points_are_measured_from_the_outline_and_moved_to_the_nearest_place_in_it():
    pitch, chance = load_settings("octagon").pitch, random.Random(0)
    points = [Vec(chance.uniform(-2, 2), chance.uniform(-2, 2)) for _ in range(300)]
    for margin in (0.0, 0.1, 0.7):
        moved = [inside_walls(pitch, point, margin) for point in points]
        assert min(map(clearance, moved)) == pytest.approx(margin, abs=1e-9)
        for point, nearest in zip(points, moved, strict=True):
            assert wall_distance(pitch, point) == pytest.approx(clearance(point))
            assert point.distance(nearest) <= min(map(point.distance, moved)) + 1e-9
    assert inside_walls(pitch, Vec(2, 2), 5.0) == (0, 0)


def test_a_predicted_ball_bounces_off_a_cut_corner_and_never_gets_behind_one():
    model = BallModel(load_settings("octagon").changed({"ball.restitution": 1.0}))
    position, velocity = model.at(Vec(0.5, 0.8), Vec(1.0, 0.0), 1.0)
    assert position.x == pytest.approx(1.15 - 0.025 * math.sqrt(2))
    assert velocity == pytest.approx((0.0, -0.65))
    for step in range(72):
        for point in model.path(Vec(0.2, 0.1), Vec.polar(math.tau * step / 72, 3.0)):
            assert abs(point.y) < 0.25 or clearance(point) > 0.025 - 1e-9


def test_a_scenario_may_name_the_game_but_places_nothing_behind_a_corner(tmp_path):
    path = tmp_path / "corner.yaml"
    path.write_text("game: octagon\nrobots:\n  home_0: {x: 0.9, y: 0.8}")
    assert load_scenario(path).settings.game == "octagon"
    path.write_text("game: octagon\nrobots:\n  home_0: {x: 1.25, y: 0.9}")
    with pytest.raises(UserError, match=r"line 3.*behind the wall"):
        load_scenario(path)
