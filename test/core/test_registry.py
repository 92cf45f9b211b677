from collections.abc import Sized

import pytest
from support.entry_points import install_entry_points

from robosoccer_core.errors import UserError
from robosoccer_core.registry import Registry

BOXES = Registry("box", "test.boxes", {"counter": "collections:Counter"})
ENTRY_POINTS = """[test.boxes]
Queue = collections:deque
counter = collections:deque
broken = no_such_module:Box
number = fractions:Fraction
unfinished = collections.abc:Collection
"""


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    install_entry_points(monkeypatch, tmp_path, ENTRY_POINTS)


def test_an_installed_package_adds_names_in_any_case_but_replaces_none():
    assert BOXES.names() == ["counter", "broken", "number", "queue", "unfinished"]
    assert BOXES.load(" QUEUE ", Sized).__name__ == "deque"
    assert BOXES.load("counter", Sized).__name__ == "Counter"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("queu", "'queu' is not a box; did you mean 'queue'"),
        ("broken", "cannot be loaded: No module named 'no_such_module'"),
        ("number", "must subclass collections.abc.Sized"),
        ("unfinished", "must define __contains__, __iter__, __len__"),
    ],
)
def test_a_plug_in_that_cannot_be_used_is_refused_with_the_cause(name, message):
    with pytest.raises(UserError, match=message):
        BOXES.load(name, Sized)
