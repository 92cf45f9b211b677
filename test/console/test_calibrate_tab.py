"""The Calibrate tab in a browser, with the real camera and detector playing a picture."""

import contextlib
import json
import socket
import subprocess

import cv2
import numpy as np
import pytest
from playwright.sync_api import expect
from support.browser import LAPTOP, PHONE, visit
from support.console import drag, hold_up, on_screen
from support.graph import PATIENCE, ROBOSOCCER, Running, eventually
from support.scenes import robot, scene

from robosoccer_core.camera_model import pitch_corners
from robosoccer_core.ros import topics
from robosoccer_core.settings import load_settings
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.calibration.file import Calibration, load_calibration, save_calibration

NODE = f"{ROBOSOCCER}-node"
SETTINGS = load_settings("2v2")
RENDERER = Renderer(SETTINGS)
PICTURE = RENDERER.render(scene((0.6, 0.3), robot("blue_0", -0.5, 0.2)))
CORNERS = RENDERER.camera.to_pixels(pitch_corners(SETTINGS.pitch))
FOUND_WITHIN = 3  # px


class Pitchside:
    """A console that comes back on the same port, as it does in a match."""

    def __init__(self, graph, folder, arguments):
        self.watcher, self.folder = graph.watcher, folder
        self._environment = graph.environment | {"XDG_STATE_HOME": str(folder)}
        with socket.create_server(("127.0.0.1", 0)) as free:
            self._port = free.getsockname()[1]
        self._command = [NODE, "console", *arguments, "-p", f"console.port:={self._port}"]
        self.url = f"http://127.0.0.1:{self._port}"
        self.start_console()

    def start_console(self):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        self._console = subprocess.Popen(
            self._command, env=self._environment, cwd=self.folder, **pipes
        )
        output = ""
        while "Console:" not in output:
            line = self._console.stdout.readline()
            assert line, output
            output += line
        assert self.url in output

    def end_console(self, how=subprocess.Popen.kill):
        """Returns the rest of its output."""
        how(self._console)
        return self._console.communicate(timeout=PATIENCE)[0]

    def use(self, calibration):
        save_calibration(file := self.folder / "stored.yaml", calibration)
        assert self.watcher.set_parameter("detector", "detector.calibration", str(file)).successful
        return file

    @contextlib.contextmanager
    def tab(self, browser):
        with visit(browser, self.url) as page:
            page.get_by_role("tab", name="Calibrate").click()
            expect(page.locator("#sampler-picture")).to_be_visible()
            expect(page.locator("#calibration-tools")).to_be_visible()
            yield page


@contextlib.contextmanager
def showing(picture, folder, **camera):
    (folder / "frames").mkdir()
    cv2.imwrite(str(folder / "frames" / "0.png"), picture)
    config = folder / "pitch.yaml"
    config.write_text(json.dumps({"camera": {"source": "frames", "fps": 5, **camera}}))
    arguments = ["--ros-args", "-p", f"config:={config}"]
    with Running("vision", *arguments, program=[NODE]) as graph:
        pitchside = Pitchside(graph, folder, [*arguments, "-p", f"memory:={folder}"])
        try:
            yield pitchside
        finally:
            pitchside.end_console()


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with showing(PICTURE, tmp_path_factory.mktemp("pitch")) as pitchside:
        yield pitchside


@pytest.fixture
def pitchside(shared):
    assert shared.watcher.set_parameter("detector", "detector.calibration", "").successful
    return shared


@pytest.fixture
def page(browser, pitchside):
    with pitchside.tab(browser) as page:
        yield page
        assert page.request.post(f"{pitchside.url}/actions/calibration-discard").ok


def rings(page):
    script = "rings => rings.map(ring => [ring.cx.baseVal.value, ring.cy.baseVal.value])"
    return np.array(page.locator("#corners circle").evaluate_all(script))


def wait_for_rings(page, corners, within=1.5):
    def farthest():
        return np.linalg.norm(rings(page) - np.array(corners)[:, None], axis=2).min(axis=1).max()

    eventually(lambda: farthest() < within, f"rings at {corners}")


def move_ring(page, index, by):
    """Returns where the rings should be then."""
    places = rings(page)
    start, end = (on_screen(page, "#corners", *places[index] + each) for each in ((0, 0), by))
    with page.expect_response("**/calibration-corners"):
        drag(page, start, end)
    places[index] += by
    return places


def test_edits_outlive_other_tabs_a_reload_and_the_console_itself(page, pitchside):
    slider, tab = page.get_by_label("Value, lowest"), page.get_by_role("tab", name="Calibrate")

    def all_is_kept():
        expect(page.locator("#calibration-save")).to_be_enabled()
        expect(page.locator("#calibration-tools")).to_be_visible()
        expect(slider).to_have_value("77")
        wait_for_rings(page, moved)

    wait_for_rings(page, CORNERS, FOUND_WITHIN)
    slider.fill("77")
    moved = move_ring(page, 2, (-12, -9))
    all_is_kept()

    page.get_by_role("tab", name="Log").click()
    expect(tab).to_have_class("unsaved")
    subscribers = pitchside.watcher.node.count_subscribers
    eventually(lambda: not subscribers("/camera/image_raw"), "the tab's work to cease")
    tab.click()
    all_is_kept()

    page.reload()
    all_is_kept()

    pitchside.end_console()
    expect(page.locator("#calibration-save")).to_be_disabled()
    pitchside.start_console()
    all_is_kept()

    page.click("#calibration-discard")
    wait_for_rings(page, CORNERS, FOUND_WITHIN)
    expect(slider).to_have_value("0")
    page.click("#calibration-undo")
    all_is_kept()

    copy = pitchside.folder / "robosoccer" / "unsaved-calibration.yaml"
    last_words = pitchside.end_console(subprocess.Popen.terminate)
    pitchside.start_console()
    assert str(copy) in last_words
    assert load_calibration(copy).hsv.ball[2] == 77
    assert not (pitchside.folder / "calibration.yaml").exists()


def test_steps_wait_for_a_slow_one_and_join_what_was_stored_meanwhile(page, pitchside):
    stored = Calibration(size=(640, 480), corners=np.add(CORNERS, (9, -6)).tolist())
    file = pitchside.use(stored)
    wait_for_rings(page, stored.corners, within=0.1)
    expect(page.locator("#calibration-file")).to_contain_text(file.name)  # it may lag the rings

    held = hold_up(page, "calibration-range")
    for colour, lowest in (("ball", "60"), ("ball", "70"), ("blue", "80")):
        page.locator(f"#colours .{colour}").click()
        page.get_by_label("Value, lowest").fill(lowest)
    save_calibration(file, stored.changed(crop=(1, 2, 630, 470)))
    held().continue_()
    page.click("#calibration-save")
    expect(page.locator("#calibration-file")).to_contain_text("In use")
    saved = load_calibration(file)
    assert (saved.hsv.ball[2], saved.hsv.blue[2], saved.crop) == (70, 80, (1, 2, 630, 470))

    crossed = move_ring(page, 0, (450, 330))
    expect(page.locator("#corner-note")).to_contain_text("do not outline the pitch yet")
    page.click("#calibration-save")
    expect(page.locator("#refusal")).to_contain_text("Could not save")
    wait_for_rings(page, crossed)
    assert load_calibration(file) == saved


def test_rings_fit_a_mirrored_portrait_picture_even_beyond_its_edge(browser, tmp_path):
    picture, corners = np.ascontiguousarray(PICTURE.swapaxes(0, 1)), CORNERS[:, ::-1]
    with showing(picture, tmp_path, mirrored=True) as pitchside, pitchside.tab(browser) as page:
        wait_for_rings(page, corners, FOUND_WITHIN)
        ball = pitchside.watcher.next(topics.DETECTIONS, lambda seen: seen.ball).ball.position

        leftmost = rings(page)[:, 0].argmin()
        moved = move_ring(page, leftmost, (-25 - rings(page)[leftmost, 0], 0))
        page.click("#calibration-save")
        expect(page.locator("#calibration-file")).to_contain_text("In use")
        pitchside.watcher.next(  # the pitch is stretched, but neither turned nor flipped
            topics.DETECTIONS,
            lambda seen: seen.ball and 0.005 < seen.ball.position.distance(ball) < 0.25,
        )

        for size in (LAPTOP, PHONE):
            page.set_viewport_size(size)
            page.reload()
            wait_for_rings(page, moved)
            page.locator("#sampler").scroll_into_view_if_needed()
            for ring in page.locator("#corners circle").all():
                expect(ring).to_be_in_viewport(ratio=0.95)
            drawn = page.locator("#corners").bounding_box()
            assert page.locator("#sampler-picture").bounding_box() == pytest.approx(drawn, abs=0.5)


def test_without_a_pitch_the_page_says_so_and_calls_its_rings_a_guess(page, pitchside):
    pitchside.use(Calibration(size=(640, 480), crop=(200, 200, 300, 300)))
    expect(page.locator("#vision-trouble")).to_contain_text("find the pitch")
    expect(page.locator("#corner-note")).to_contain_text("a guess")
