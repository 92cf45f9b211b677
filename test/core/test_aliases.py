import pytest

from robosoccer_core.aliases import alias_members


@alias_members(attend="update", patience="timeout", jobs="queue")
class Base:
    timeout = 1

    def __init__(self):
        self.queue = []

    def update(self):
        return "base"


class Ours(Base):
    def update(self):
        return f"ours, {super().update()}"


class WrittenForTheOldNames(Ours):
    patience = 2

    def attend(self):
        return f"theirs, {super().attend()}"


@pytest.mark.parametrize("method", ["attend", "update"])
def test_an_override_of_either_name_is_called_by_both(method):
    assert getattr(Ours(), method)() == "ours, base"
    assert getattr(WrittenForTheOldNames(), method)() == "theirs, ours, base"


def test_an_attribute_is_read_and_written_by_either_name():
    old = WrittenForTheOldNames()
    assert (Base().patience, old.timeout, old.patience) == (1, 2, 2)
    old.patience, old.jobs = 3, ["a job"]
    assert (old.timeout, old.queue) == (3, ["a job"])
