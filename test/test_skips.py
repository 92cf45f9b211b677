"""A test that does not run must not pass unnoticed in CI."""

import re
from pathlib import Path

import pytest
from support import footage
from support.tools import needs

TESTS = Path(__file__).parent
SKIPPING = re.compile(r"pytest\.(mark\.)?(skip|importorskip|xfail)")
MAY_SKIP = {
    "support/tools.py",  # only outside CI
    "support/footage.py",  # the footage is not in the repository
    "support/full_ros.py",  # neither PyPI nor Debian has launch_ros
    "test_skips.py",
}


def test_tests_skip_only_through_the_helpers_that_fail_in_ci():
    files = (file for file in TESTS.rglob("*.py") if SKIPPING.search(file.read_text()))
    assert {str(file.relative_to(TESTS)) for file in files} - MAY_SKIP == set()


def test_what_the_quick_run_leaves_out_exists():
    names = re.sub("#.*", "", (TESTS / "slow.txt").read_text()).split()
    assert [name for name in names if not (TESTS / name).exists()] == []


@pytest.mark.parametrize(("ci", "verdict"), [("true", pytest.fail), ("", pytest.skip)])
def test_a_missing_tool_fails_in_ci_and_skips_elsewhere(monkeypatch, ci, verdict):
    monkeypatch.setenv("CI", ci)
    with pytest.raises(BaseException, match="apt install its-package") as raised:
        needs("no-such-program", "its-package")
    assert raised.type is verdict.Exception


@pytest.mark.parametrize(("shared", "verdict"), [(".", pytest.fail), ("absent", pytest.skip)])
def test_missing_footage_fails_where_the_shared_folder_exists(
    monkeypatch, tmp_path, shared, verdict
):
    monkeypatch.delenv("ROBOSOCCER_FOOTAGE", raising=False)
    monkeypatch.setattr(footage, "_SHARED", tmp_path / shared)
    monkeypatch.setattr(footage, "FOOTAGE", tmp_path / shared / "footage")
    with pytest.raises(BaseException, match="footage") as raised:
        footage.real_footage()
    assert raised.type is verdict.Exception
