"""The old place of `check_brains`."""

from robosoccer_planner.loading.checking import check_brains as check_brains
