"""One a side, on a plain green floor between dark walls."""

from robosoccer_core.games import Game, Look
from robosoccer_core.resources import share_directory


class OneASide(Game):
    preset = share_directory() / "config" / "1v1.yaml"
    look = Look(
        carpet=(62, 66, 76),
        floor=(90, 148, 98),
        wall=(32, 33, 33),
        wall_top=(52, 52, 54),
        line=None,
    )
