import errno
import os
import time
from pathlib import Path

import pytest

from robosoccer_core.errors import UserError
from robosoccer_core.latch import Latch


def test_every_press_has_a_new_id_which_outlives_a_restart(tmp_path):
    files, ids = [tmp_path / "state" / "stop"], set()
    for _ in range(2):
        latch = Latch(files)
        for _ in range(2):
            latch.press()
            assert Latch(files).id == latch.id
            ids.add(latch.id)
    assert len(ids - {""}) == 4
    latch.release()
    assert latch.id == Latch(files).id == ""


@pytest.mark.parametrize("content", [b"", b"3fa9", b"\xff\x00 stop\r\n"], ids=repr)
def test_a_file_without_an_id_latches_under_a_lasting_one(tmp_path, content):
    (file := tmp_path / "stop").write_bytes(content)
    assert Latch([file]).id == Latch([file]).id != ""


@pytest.mark.parametrize(("written_ago", "age"), [(3600, 3600), (-3600, 0)])
def test_the_age_outlives_a_restart_and_is_never_negative(tmp_path, written_ago, age):
    (file := tmp_path / "stop").touch()
    os.utime(file, (time.time() - written_ago,) * 2)
    assert age - 1 < Latch([file]).age < age + 600


def test_it_is_kept_in_the_first_file_that_can_be_written_and_says_so(tmp_path):
    unwritable, spare = Path(os.devnull, "stop"), tmp_path / "stop"
    latch = Latch([unwritable, spare])
    latch.press()
    assert str(unwritable) in latch.warning
    assert str(spare) in latch.warning
    assert Latch([unwritable, spare]).id == latch.id
    latch.release()
    assert not (latch.id or latch.warning or spare.exists())


def test_it_latches_even_if_nothing_can_be_written():
    latch = Latch([Path(os.devnull, "stop")])
    latch.press()
    assert latch.id
    assert "a restart of its node releases it" in latch.warning


def test_it_is_not_released_while_a_file_would_bring_it_back(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    latch = Latch([tmp_path / "stop"])
    latch.press()
    monkeypatch.setattr(Path, "unlink", refuse)
    with pytest.raises(UserError, match=r"stay stopped.*Read-only"):
        latch.release()
    assert latch.id
