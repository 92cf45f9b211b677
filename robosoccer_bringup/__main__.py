"""`python -m robosoccer_bringup` is the old name of `python -m robosoccer_cli`."""

import runpy

runpy.run_module("robosoccer_cli", run_name="__main__")
