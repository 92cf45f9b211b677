"""A fast simulation of five a side, with no joints and no pixels. Start at `match.py`."""
