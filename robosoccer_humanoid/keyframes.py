"""Scripted motions: files of postures in degrees, each with the time that it takes to reach."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from pydantic import Field

from robosoccer_core.errors import UserError
from robosoccer_core.resources import share_directory
from robosoccer_core.settings.section import Section
from robosoccer_core.yaml_file import KeyPath, YamlFile, read_yaml
from robosoccer_humanoid import description as nao
from robosoccer_humanoid.body import TICK
from robosoccer_humanoid.description import JOINTS, Angles, mirrored

FORMAT_VERSION = 1

_LIMBS = {
    "head": nao.HEAD,
    "arms": nao.LEFT_ARM,
    "legs": nao.LEFT_LEG,
    "left_arm": nao.LEFT_ARM,
    "left_leg": nao.LEFT_LEG,
    "right_leg": nao.RIGHT_LEG,
    "right_arm": nao.RIGHT_ARM,
}
_PAIRS = {"arms": nao.RIGHT_ARM, "legs": nao.RIGHT_LEG}


class Keyframe(NamedTuple):
    seconds: float
    angles: Angles
    """NaN where a joint stays as it is."""


class Script(NamedTuple):
    frames: tuple[Keyframe, ...]
    balanced: bool
    """The torso stays upright, so IMU feedback helps, and a tilt is a fall."""

    def mirrored(self) -> Script:
        frames = (Keyframe(seconds, mirrored(angles)) for seconds, angles in self.frames)
        return self._replace(frames=tuple(frames))

    def postures(self, start: Angles) -> Iterator[Angles]:
        """Yields the angles for each tick, easing from each frame to the next."""
        for seconds, angles in self.frames:
            end = np.where(np.isnan(angles), start, angles)
            ticks = round(seconds / TICK)
            for tick in range(1, ticks + 1):
                yield start + (end - start) * ((1 - math.cos(math.pi * tick / ticks)) / 2)
            start = end


class _Frame(Section):
    seconds: float = Field(ge=TICK, le=60)
    head: list[float] | None = None
    arms: list[float] | None = None
    legs: list[float] | None = None
    left_arm: list[float] | None = None
    left_leg: list[float] | None = None
    right_leg: list[float] | None = None
    right_arm: list[float] | None = None


class _File(Section):
    version: int = FORMAT_VERSION
    balanced: bool = False
    frames: list[_Frame]


def load_scripts(folder: Path | None = None) -> dict[str, Script]:
    """Returns the built-in motions by name, with those in `folder` on top."""
    paths = _files_in(share_directory() / "config" / "humanoid")
    if folder is not None:
        paths += _files_in(folder.expanduser())
    return {path.stem.lower(): read_script(path) for path in paths}


def read_script(path: Path) -> Script:
    file = read_yaml(path)
    file.require_version(FORMAT_VERSION)
    written = file.validated(_File)
    if not written.frames:
        raise file.error(("frames",), "is empty; give at least one frame")
    frames = (_keyframe(frame, file, ("frames", n)) for n, frame in enumerate(written.frames))
    return Script(tuple(frames), written.balanced)


def _files_in(folder: Path) -> list[Path]:
    try:
        shown = [path for path in sorted(folder.iterdir()) if not path.name.startswith(".")]
    except OSError as error:
        problem = f"cannot read {folder}: {error.strerror}"
        raise UserError(f"{problem}; give a folder of keyframe files") from None
    if paths := [path for path in shown if path.suffix.lower() in (".yaml", ".yml")]:
        return paths
    raise UserError(f"{folder} has no keyframe files; name them like kick.yaml")


def _keyframe(frame: _Frame, file: YamlFile, keys: KeyPath) -> Keyframe:
    angles = np.full(len(JOINTS), np.nan)
    for limb, joints in _LIMBS.items():
        if (degrees := getattr(frame, limb)) is not None:
            _check_limb(degrees, joints, file, (*keys, limb))
            angles[joints] = np.radians(degrees)
            if limb in _PAIRS:
                angles[_PAIRS[limb]] = mirrored(angles)[_PAIRS[limb]]
    hips = [nao.LEFT_LEG.start, nao.RIGHT_LEG.start]
    if len(given := {angle for angle in angles[hips] if not math.isnan(angle)}) > 1:
        problem = "one motor turns LHipYawPitch and RHipYawPitch; give both the same angle"
        raise file.error((*keys, "right_leg" if frame.right_leg else "left_leg"), problem)
    angles[hips] = next(iter(given), np.nan)
    return Keyframe(frame.seconds, angles)


def _check_limb(degrees: list[float], limb: slice, file: YamlFile, keys: KeyPath) -> None:
    joints = JOINTS[limb]
    if len(degrees) != len(joints):
        names = ", ".join(joint.name for joint in joints)
        raise file.error(keys, f"has {len(degrees)} angles; give {len(joints)}, for {names}")
    for index, (angle, joint) in enumerate(zip(degrees, joints, strict=True)):
        low, high = joint.degrees
        if not low <= angle <= high:
            problem = f"{joint.name} cannot reach {angle:g} degrees; give {low:g} to {high:g}"
            raise file.error((*keys, index), problem)
