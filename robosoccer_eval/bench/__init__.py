"""The parts of `robosoccer bench`. Each times ours beside a baseline, in the same run."""
