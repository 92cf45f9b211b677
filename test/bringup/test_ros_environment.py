"""Which of a shell's ROS variables are kept, and which end in a message."""

import os
from unittest import mock

import pytest

from robosoccer_bringup.dds_profile import loopback_profile
from robosoccer_bringup.domain import dds_environment, join_domain
from robosoccer_bringup.ros_environment import PROFILES, drop_foreign_variables
from robosoccer_core.errors import UserError
from robosoccer_core.resources import cache_directory


@pytest.fixture(autouse=True)
def bare_shell(tmp_path):
    with mock.patch.dict(os.environ, {"HOME": str(tmp_path)}, clear=True):
        yield


def test_a_bare_shell_needs_no_word():
    assert drop_foreign_variables() == []
    assert "ROS_LOG_DIR" not in dds_environment(0)


def test_a_profile_of_the_users_own_stays_in_charge():
    os.environ |= {PROFILES: str(loopback_profile()), "ROS_STATIC_PEERS": "localhost"}
    (note,) = drop_foreign_variables()
    assert note.startswith(f"DDS follows {PROFILES}")
    assert "ROS_STATIC_PEERS" in os.environ and PROFILES not in dds_environment(0)


@pytest.mark.parametrize(("text", "cause"), [("<", "not XML"), ("<dds/>", "no default")])
def test_a_profile_under_which_dds_would_multicast_is_replaced(tmp_path, text, cause):
    (tmp_path / "profile.xml").write_text(text)
    os.environ[PROFILES] = str(tmp_path / "profile.xml")
    (note,) = drop_foreign_variables()
    assert cause in note
    assert dds_environment(231)[PROFILES] == str(loopback_profile())


@pytest.mark.parametrize(
    ("exported", "remedy"),
    [
        ({"ROS_DOMAIN_ID": "233"}, "from 0 to 232"),
        ({"ROS_DOMAIN_ID": "lab"}, "from 0 to 232"),
        ({"ROS_SECURITY_ENABLE": "true", "ROS_SECURITY_STRATEGY": "Enforce"}, "name a keystore"),
    ],
)
def test_what_cannot_be_set_aside_is_refused(exported, remedy):
    os.environ |= exported
    drop_foreign_variables()
    with pytest.raises(UserError, match=remedy):
        join_domain()


def test_a_user_with_no_home_has_a_log_and_a_cache():
    os.environ["HOME"] = os.devnull
    assert "ROS_LOG_DIR" in dds_environment(0)
    assert cache_directory().parent.name == f"robosoccer-{os.getuid()}"
