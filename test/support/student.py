"""A student's folder: a brain that gives its helper's `WORD` as the reason for each decision."""

from robosoccer_core.ros import topics

BRAIN = """import helper
from robosoccer_planner import Brain, Stop


class Mine(Brain):
    def decide(self, me, view):
        return Stop().because(helper.WORD)
"""


def write_brain(folder, brain=BRAIN, helper="WORD = 'first'"):
    folder.mkdir(exist_ok=True)
    (folder / "helper.py").write_text(helper)
    (folder / "mine.py").write_text(brain)
    return folder / "mine.py"


def await_word(match, bench, word):
    match.watcher.next(topics.decisions(bench), lambda made: made.robots[0].goal == word)
