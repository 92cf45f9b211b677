"""Every released command, flag, setting, message and Python name works as it did."""

import hashlib
import importlib
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import surface
from support.surface import RELEASED

from robosoccer_bringup.executables import EXECUTABLES
from robosoccer_cli.main import build_app
from robosoccer_core.settings import load_settings
from robosoccer_core.settings.listing import list_settings

ROOT = Path(__file__).parents[1]


def test_commands_keep_their_flags():
    now = surface.flags(build_app([]))
    for command, flags in RELEASED["commands"].items():
        options = {flag for flag in flags if flag.startswith("-")}
        assert options <= set(now[command]), command
        arguments = [each for each in now[command] if not each.startswith("-")]
        assert len(arguments) >= len(flags) - len(options), command


def test_settings_and_executables_keep_their_names():
    assert set(RELEASED["settings"]) <= {each.name for each in list_settings(load_settings("1v1"))}
    assert set(RELEASED["executables"]) <= set(EXECUTABLES)


@pytest.mark.parametrize("file", RELEASED["launch"])
def test_a_launch_file_keeps_its_arguments(file):
    declared = re.search(r'describe\(\s*"([a-z_ ]+)"', (ROOT / "launch" / file).read_text())
    assert set(RELEASED["launch"][file]) <= set(declared[1].split())


def test_messages_and_services_keep_their_fields():
    for file, digest in RELEASED["interfaces"].items():
        fields = re.sub("#.*", "", (ROOT / "robosoccer_msgs" / file).read_text()).split()
        assert hashlib.sha256(" ".join(fields).encode()).hexdigest().startswith(digest), file


@pytest.mark.parametrize("name", RELEASED["python"])
def test_a_python_name_keeps_its_path_members_and_parameters(name):
    now = surface.python_name(name)
    lost = [
        old for old in RELEASED["python"][name] if not any(surface.accepts(x, old) for x in now)
    ]
    assert lost == []


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        ("f(a b= * c=)", True),
        ("f(a= b= c= d=)", True),
        ("g(a b= * c=)", False),
        ("f(a b * c=)", False),
        ("f(b= a= * c=)", False),
        ("f(a * b= c=)", False),
        ("f(a b= * c= d)", False),
        ("f(a b=)", False),
    ],
)
def test_the_check_of_parameters_refuses_what_would_break_a_call(now, fits):
    assert surface.accepts(now, "f(a b= * c=)") is fits


def test_an_old_module_path_gives_the_new_module_itself():
    old = importlib.import_module("robosoccer_bringup.bags.reader")
    assert old is importlib.import_module("robosoccer_bags.reader")
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("robosoccer_bringup.bags.absent")


def test_the_old_package_still_runs_the_command_line():
    command = [sys.executable, "-m", "robosoccer_bringup", "--version"]
    assert subprocess.check_output(command, text=True).startswith("robosoccer ")
