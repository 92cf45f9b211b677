"""The default brain has every skill in config/scenarios."""

from pathlib import Path

from robosoccer_eval.scenarios import scenario_tests

test_scenario = scenario_tests(Path(__file__).parents[2] / "config" / "scenarios")
