"""Removes the variables, exported for other ROS projects, that would break or expose a match.

ROS reads some of these as it is imported, so this module imports none of it.
"""

import os
import re
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

from robosoccer_core.errors import UserError
from robosoccer_core.resources import is_writable, temporary_directory

PROFILES = "FASTRTPS_DEFAULT_PROFILES_FILE"

_FAST_DDS = "rmw_fastrtps_cpp"
_BOOTSTRAPPED = "_ROS_WHEELS_BOOTSTRAP_COMPLETE"
_RESTARTED = "_ROBOSOCCER_RESTARTED"  # importing OpenCV changes the paths again each time
_ROS_PACKAGE = re.compile(r"(?!robosoccer)(rcl\w+|rosidl\w+|\w+_(msgs|srvs|interfaces)|cv_bridge)")
_LEAVE_LOOPBACK = ("ROS_DISCOVERY_SERVER", "ROS_STATIC_PEERS")
_OVERRULE_A_PROFILE = (
    *_LEAVE_LOOPBACK,
    *("ROS_LOCALHOST_ONLY", "ROS_SUPER_CLIENT", "ROS2_EASY_MODE"),
    *("FASTDDS_BUILTIN_TRANSPORTS", "FASTDDS_DEFAULT_PROFILES_FILE", "FASTDDS_ENVIRONMENT_FILE"),
    *("RMW_FASTRTPS_PUBLICATION_MODE", "RMW_FASTRTPS_USE_QOS_FROM_XML"),
)
# ROS will not start with any value but 0 or 1 in these.
_SWITCHES = (
    *("RCUTILS_COLORIZED_OUTPUT", "RCUTILS_LOGGING_BUFFERED_STREAM", "RCUTILS_LOGGING_USE_STDOUT"),
    "RCL_LOGGING_SPDLOG_EXPERIMENTAL_OLD_FLUSHING_BEHAVIOR",
)


def prefer_own_ros() -> None:
    """Starts this program again if a sourced ROS would be loaded in place of the one from PyPI."""
    arguments = sys.argv[1:]
    is_the_program = sys.orig_argv[len(sys.orig_argv) - len(arguments) :] == arguments
    if os.environ.pop(_RESTARTED, None) or not (_is_from_pypi() and is_the_program):
        return
    environment = dict(os.environ)
    _put_own_packages_first(environment)
    _put_own_libraries_first(environment)
    if environment != os.environ:
        os.execve(sys.executable, sys.orig_argv, environment | {_RESTARTED: "1"})


def drop_foreign_variables() -> list[str]:
    """Removes variables that would break a match, and returns what to tell the user."""
    notes = []
    middleware = os.environ.get("RMW_IMPLEMENTATION", "")
    if not _can_use(middleware):
        _drop("RMW_IMPLEMENTATION")
        if middleware:
            notes += [f"RMW_IMPLEMENTATION is {middleware}, which this ROS lacks; using Fast DDS."]
    profile = os.environ.get(PROFILES) if uses_fast_dds() else None
    if profile and (problem := _profile_problem(profile)):
        notes += [f"Ignoring {PROFILES}, since {profile} {problem}."]
        _drop(PROFILES)
    elif profile:
        notes += [f"DDS follows {PROFILES}, {profile}; unset it to keep to this machine."]
    if not (profile and PROFILES in os.environ):
        told = filter(os.environ.get, _LEAVE_LOOPBACK)
        notes += [f"Ignoring {name}; network.peers names a match's machines." for name in told]
        _drop(*_OVERRULE_A_PROFILE)
    if os.environ.get("ROS_AUTOMATIC_DISCOVERY_RANGE") == "OFF":
        _drop("ROS_AUTOMATIC_DISCOVERY_RANGE")
    _drop(*(name for name in _SWITCHES if os.environ.get(name) not in ("0", "1")))
    _drop("RCL_ASSERT_RMW_ID_MATCHES", "RCUTILS_CONSOLE_STDOUT_LINE_BUFFERED")
    return notes


def uses_fast_dds() -> bool:
    return "fastrtps" in (os.environ.get("RMW_IMPLEMENTATION") or _FAST_DDS)


def log_environment() -> dict[str, str]:
    """Returns another ROS_LOG_DIR if the usual one cannot be written, as ROS would not start."""
    home = os.environ.get("ROS_HOME") or "~/.ros"
    folder = os.path.expanduser(os.environ.get("ROS_LOG_DIR") or f"{home}/log")  # noqa: PTH111
    has_home = bool(os.environ.get("HOME"))  # ROS looks nowhere else for it
    if has_home and not folder.startswith("~") and is_writable(Path(folder)):
        return {}
    return {"ROS_LOG_DIR": str(temporary_directory() / "log")}


def require_keystore() -> None:
    """Raises a UserError if ROS security is enforced without a key. It is never turned off."""
    asked = os.environ.get("ROS_SECURITY_ENABLE"), os.environ.get("ROS_SECURITY_STRATEGY")
    enclave = os.environ.get("ROS_SECURITY_ENCLAVE_OVERRIDE", "").lstrip("/")
    key = Path(os.environ.get("ROS_SECURITY_KEYSTORE", ""), "enclaves", enclave, "key.pem")
    if asked == ("true", "Enforce") and not os.access(key, os.R_OK):
        raise UserError(
            f"ROS_SECURITY_STRATEGY is Enforce, but {key} cannot be read; name a keystore in "
            "ROS_SECURITY_KEYSTORE, or unset ROS_SECURITY_ENABLE"
        )


@contextmanager
def explaining_security() -> Iterator[None]:
    """Turns ROS's refusal to make a node with the keys that it was given into a UserError."""
    try:
        yield
    except RuntimeError as error:
        secured = os.environ.get("ROS_SECURITY_ENABLE") == "true"
        if not (secured and "error creating node" in str(error)):
            raise
        raise UserError(
            "ROS cannot make a node with the keys in ROS_SECURITY_KEYSTORE; correct them, or unset "
            "ROS_SECURITY_ENABLE"
        ) from None


def _is_from_pypi() -> bool:
    return "ros_wheels_bootstrapper" in sys.modules


def _can_use(middleware: str) -> bool:
    if _is_from_pypi():  # it is linked to Fast DDS
        return middleware == _FAST_DDS
    index = "share/ament_index/resource_index/rmw_typesupport"
    prefixes = _entries(os.environ.get("AMENT_PREFIX_PATH"))
    return any(os.path.isfile(Path(prefix, index, middleware)) for prefix in prefixes)  # noqa: PTH113


def _profile_problem(profile: str) -> str | None:
    """Returns why Fast DDS would ignore a profile and multicast everywhere, or None."""
    try:
        participants = ElementTree.parse(profile).findall(".//{*}participant")
    except OSError as error:
        return f"cannot be read: {error.strerror}"
    except (ElementTree.ParseError, LookupError, ValueError):
        return "is not XML"
    has_default = any(each.get("is_default_profile") == "true" for each in participants)
    return None if has_default else "has no default participant"


def _put_own_packages_first(environment: dict[str, str]) -> None:
    own, entries = sysconfig.get_path("purelib"), _entries(environment.get("PYTHONPATH"))
    for index, entry in enumerate(entries):
        if entry == own:
            return
        names = (each.name for each in Path(entry).glob("*") if _ROS_PACKAGE.fullmatch(each.name))
        if any(Path(own, name).exists() for name in names):
            environment["PYTHONPATH"] = os.pathsep.join([*entries[:index], own, *entries[index:]])
            return


def _put_own_libraries_first(environment: dict[str, str]) -> None:
    """Puts the wheels' libraries first. They extend LD_LIBRARY_PATH, but in a random order."""
    own, entries = str(Path(sys.prefix, "lib")), _entries(environment.get("LD_LIBRARY_PATH"))
    if own not in entries:
        environment.pop(_BOOTSTRAPPED, None)  # another environment's Python has left it
    elif not all(entry.endswith(".libs") for entry in entries[: entries.index(own)]):
        entries.remove(own)
        environment["LD_LIBRARY_PATH"] = os.pathsep.join([own, *entries])


def _entries(search_path: str | None) -> list[str]:
    return list(filter(None, (search_path or "").split(os.pathsep)))


def _drop(*names: str) -> None:
    for name in names:
        os.environ.pop(name, None)
