"""Whether the camera works, and whether the pitch, the plates and the ball are in its picture."""

from collections.abc import Iterator

from robosoccer_cli.setup.check import Check, Verdict
from robosoccer_cli.setup.devices import stabler_name
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.settings import Settings
from robosoccer_core.urls import without_password
from robosoccer_vision.calibrated import calibrated_camera, calibration_of, make_detector
from robosoccer_vision.sources import SourceLog, open_source

_LIVE_FRAMES = 15  # for the exposure to settle, and to time them
_MIN_RATE_SHARE = 0.7
_PREVIEW_HINT = "`robosoccer calibrate preview` shows what the detector sees"


def check_camera(settings: Settings) -> Iterator[Check]:
    if settings.simulated:
        yield Check("camera", Verdict.OK, "simulated")
        return
    warnings: list[str] = []
    log = SourceLog(warnings.append)
    with open_source(calibrated_camera(settings), log) as source:
        read = [source.read() for _ in range(_LIVE_FRAMES if source.live else 1)]
    frames = [frame for frame in read if frame]
    if not frames:
        raise UserError(f"{settings.camera.source} has no frames; set camera.source to another")
    yield _check_frames(settings, frames, source.live)
    if log.skipped:
        remedy = "try another cable or port, a stronger signal, or a smaller picture"
        detail = f"{log.skipped} damaged and skipped"
        yield Check("frames", Verdict.WARNING, detail, remedy if source.live else "")
    elif warnings:
        yield Check.of_error("frames", warnings[0], Verdict.WARNING)
    yield from _check_detections(settings, frames[-1])


def _check_frames(settings: Settings, frames: list[Frame], live: bool) -> Check:
    name = without_password(settings.camera.source)
    first, last = frames[len(frames) // 3], frames[-1]
    height, width = last.image.shape[:2]
    detail = f"{name}, {width}x{height}"
    if not live:
        remedy = "to play, set camera.source to a camera"
        return Check("camera", Verdict.WARNING, f"{detail}, a recording", remedy)
    rate = (last.number - first.number) / max(last.stamp - first.stamp, 1e-3)
    detail += f", {rate:.0f} frames a second"
    if rate < _MIN_RATE_SHARE * settings.camera.fps:
        remedy = "add light, fix camera.controls.exposure, or ask for a smaller picture"
        return Check("camera", Verdict.WARNING, f"{detail}, not {settings.camera.fps:g}", remedy)
    if stable := stabler_name(name):
        remedy = f"its number can change; set camera.source to {stable}"
        return Check("camera", Verdict.WARNING, detail, remedy)
    return Check("camera", Verdict.OK, detail)


def _check_detections(settings: Settings, frame: Frame) -> Iterator[Check]:
    detector = make_detector(settings, stills=True)
    seen = detector.detect(frame)
    if detector.pitch_problem:
        yield Check.of_error("pitch", detector.pitch_problem)
        yield Check("plates", Verdict.SKIPPED, "they need the pitch")
        return
    stored = calibration_of(settings).camera_model(settings)
    yield Check(
        "pitch", Verdict.OK, f"as in {settings.detector.calibration}" if stored else "found"
    )
    found = sorted(str(robot.id) for robot in seen.robots)
    detail = f"sees {', '.join(found) or 'none'}"
    if missing := [name for name in settings.robots if name not in found]:
        remedy = (
            f"put {' and '.join(missing)} on the pitch and check plates.height; {_PREVIEW_HINT}"
        )
        yield Check("plates", Verdict.WARNING, detail, remedy)
    else:
        yield Check("plates", Verdict.OK, detail)
    if seen.ball:
        yield Check("ball", Verdict.OK, "at ({:.2f}, {:.2f}) m".format(*seen.ball.position))
    else:
        yield Check("ball", Verdict.WARNING, "not seen", f"put it on the pitch; {_PREVIEW_HINT}")
