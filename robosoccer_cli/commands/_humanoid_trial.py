"""Sets the simulated humanoid up for a command, with its viewer, film strip and plot."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from robosoccer_cli.commands.options import stderr
from robosoccer_core.errors import UserError
from robosoccer_core.settings import load_settings
from robosoccer_humanoid.body import TICK
from robosoccer_humanoid.film_strip import FilmStrip
from robosoccer_humanoid.trials import SimulatedRobot
from robosoccer_humanoid.zmp_plot import ZmpPlot
from robosoccer_vision.image_files import write_image

_JOIN_TIMEOUT = 10.0  # s


@contextmanager
def simulated_robot(
    config: Path | None,
    seed: int | None,
    film: Path | None,
    plot: Path | None,
    headless: bool,
    *,
    battery: float = 1.0,
    plotted: float = 60.0,
) -> Iterator[SimulatedRobot]:
    """Yields a standing robot, and then saves the pictures. The plot has the last `plotted` s."""
    film, plot = _picture_path(film, "--film"), _picture_path(plot, "--plot")
    if film and plot and film.resolve() == plot.resolve():
        raise UserError(f"--film and --plot are both {film}; give each a file of its own")
    settings = load_settings(None, config)
    seed = settings.simulator.seed if seed is None else seed
    robot = SimulatedRobot(settings.humanoid, seed, battery=battery)
    pictures: dict[Path, FilmStrip | ZmpPlot] = {}
    if film:
        pictures[film] = FilmStrip(robot)
    if plot:
        pictures[plot] = ZmpPlot(robot, plotted)
    with ExitStack() as stack:
        if not headless:
            _open_viewer(robot, stack)
        yield robot
    for path, picture in pictures.items():
        write_image(path, picture.draw())


def _picture_path(path: Path | None, flag: str) -> Path | None:
    """Checks a picture's path, before any time is spent."""
    if path is None:
        return None
    if path.suffix.lower() not in (".png", ".jpg", ".jpeg"):
        raise UserError(f"{flag}: cannot write {path}; end its name with .png or .jpg")
    if not path.expanduser().parent.is_dir():
        raise UserError(f"{flag}: there is no folder {path.parent}; make it, or choose another")
    return path.expanduser()


def _open_viewer(robot: SimulatedRobot, stack: ExitStack) -> None:
    """Shows the robot in MuJoCo's viewer, in real time, for as long as that stays open."""
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")) or not _has_screen():
        stderr.print("There is no screen, so no window opens; --film FILE.png shows the motion.")
        return
    import mujoco.viewer

    others = set(threading.enumerate())
    window = mujoco.viewer.launch_passive(
        robot.body.model, robot.body.data, show_left_ui=False, show_right_ui=False
    )
    for thread in set(threading.enumerate()) - others:
        stack.callback(thread.join, _JOIN_TIMEOUT)  # Python crashes if it ends while that draws
    stack.callback(window.close)
    window.cam.distance, window.cam.elevation, window.cam.azimuth = 1.5, -15, 110
    due = time.monotonic()

    def follow() -> None:
        nonlocal due
        if window.is_running():
            window.cam.lookat[:] = (*robot.body.pose.position, 0.25)
            window.sync()
            due = max(due + TICK, time.monotonic())
            time.sleep(max(0.0, due - time.monotonic()))

    robot.watchers.append(follow)


def _has_screen() -> bool:
    """Tries a hidden window, because MuJoCo ends the process if its own will not open."""
    import warnings

    import glfw

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if not glfw.init():
            return False
        glfw.window_hint(glfw.VISIBLE, False)
        opened = bool(glfw.create_window(1, 1, "", None, None))
        glfw.terminate()
    return opened
