"""A player's localisation, ball model and behaviour. Start at `interface.py` and `player.py`."""
