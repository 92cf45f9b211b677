"""`robosoccer detect` and `robosoccer calibrate`, as they are typed."""

import json
import math
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support.network_cameras import PASSWORD, HttpCamera
from support.pictures import Scene
from support.recordings import encoded

from robosoccer_cli.main import main
from robosoccer_vision.calibration.file import load_calibration, save_calibration
from robosoccer_vision.image_files import read_image, write_image

FILE = Path("calibration.yaml")


@pytest.fixture(scope="module")
def scene():
    return Scene()


@pytest.fixture
def run(scene, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_image(Path("play.png"), scene.image)

    def run(line, status=0):
        monkeypatch.setattr(sys, "argv", ["robosoccer", *shlex.split(line)])
        with pytest.raises(SystemExit) as ended:
            main()
        printed = capsys.readouterr()
        assert ended.value.code == status, printed.err
        return printed

    return run


def test_detect_does_the_good_files_and_reports_the_bad(run, scene):
    Path("cut.png").write_bytes(Path("play.png").read_bytes()[:5000])
    out, err = run("detect cut.png play.png gone.avi play.png --plates dots --json --overlay o", 2)
    assert "cut.png is cut short" in err
    assert "gone.avi does not exist" in err
    row, _ = map(json.loads, out.splitlines())
    assert row["frame"] == "play.png"
    assert row["ball"]["pitch_m"] == pytest.approx(scene.ball, abs=0.015)
    assert [robot["marker"] for robot in row["robots"]] == ["green", "pink"] * 2
    for seen, robot in zip(row["robots"], scene.robots, strict=True):
        assert (seen["team"], seen["number"]) == robot.id
        assert seen["px"] == pytest.approx(scene.pixel(robot.position, 0.19), abs=2)
        assert seen["image_heading_deg"] == pytest.approx(math.degrees(robot.heading), abs=8)
    assert len(list(Path("o").iterdir())) == 2


def test_each_step_keeps_what_the_others_did_and_detect_heeds_it(run, scene):
    ball = "{:.0f},{:.0f}".format(*scene.clicks()["ball"][0])
    run("calibrate play.png")
    run("calibrate controls --exposure 0.01 --standard PAL")
    run("calibrate crop play.png --box 320,0,640,480")
    run(f"calibrate samples play.png --ball {ball}")
    run("calibrate table")
    run("calibrate hsv blue 90,80,80,115,255,255")
    run("calibrate export-lens")
    run("calibrate lens --ros camera_info.yaml")
    run("calibrate preview play.png")
    assert read_image(Path("preview.png")).shape == (480, 1280, 3)

    saved = load_calibration(FILE)
    assert (saved.controls.standard, saved.crop[0], saved.hsv.blue[0]) == ("pal", 320, 90)
    assert (len(saved.samples["ball"]), saved.table.names[0]) == (9, "ball")
    assert saved.lens.distortion == saved.camera.distortion
    save_calibration(FILE, saved)
    assert load_calibration(FILE) == saved

    row = json.loads(run(f"detect play.png --calibration {FILE} --json").out)
    assert [robot["team"] for robot in row["robots"]] == ["yellow"] * 2
    assert row["ball"]["pitch_m"] == pytest.approx(scene.ball, abs=0.015)

    run("calibrate forget crop")
    run("calibrate corners play.png --at 40,30 600,30 600,450 40,450")
    assert (load_calibration(FILE).camera, load_calibration(FILE).crop) == (None, None)


def test_steps_take_a_network_camera_and_keep_its_password_to_themselves(run, scene):
    with HttpCamera(encoded(".jpg", scene.image), locked=True) as camera:
        url = camera.url(password=PASSWORD)
        run(f"calibrate snapshot '{url}'")
        run(f"calibrate '{url}'")
        refusal = run(f"calibrate lens '{url}'", 2).err
    assert read_image(Path("snapshot.png")).shape == scene.image.shape
    assert load_calibration(FILE).camera.size == (640, 480)
    assert camera.url(password="***") in refusal


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("", "Name a picture or a camera"),
        ("crop play.png --box 9,9,900,99", "within 640x480"),
        ("crop play.png --box 9,9,nan,99", "LEFT,TOP,RIGHT,BOTTOM"),
        ("hsv bal 0,0,0,9,9,9", "did you mean 'ball'"),
        ("hsv ball 0,0,0,360,9,9", "0 to 179"),
        ("samples play.png --ball 700,2", "outside the 640x480"),
        ("table", "no samples"),
        ("controls --exposure 100", "exposure"),
        ("lens play.png --board 1x1", "from 3 to 50"),
        ("export-lens", "holds no lens"),
        ("forget version", "name one of"),
    ],
)
def test_a_mistake_is_explained_and_leaves_the_file_alone(run, step, message):
    FILE.write_text("controls: {gain: 4}\n")
    assert message in run(f"calibrate {step}", 2).err
    assert FILE.read_text() == "controls: {gain: 4}\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("version: 3", "upgrade robosoccer"),
        ("crop: [0, 0, 9, 9]", "need `size"),
        ("version: 1\ncorner: []", "line 2: corner: unknown key; did you mean 'corners'"),
        ("camera_matrix: {}", "calibrate lens --ros"),
        ("size: [640, 480]\ncrop: [0, 0, 9]", "crop"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_and_never_replaced(run, text, message):
    FILE.write_text(text)
    for line in ("calibrate controls --gain 1", f"detect play.png --calibration {FILE}"):
        err = run(line, 2).err
        assert message in err
        assert str(FILE) in err
    assert FILE.read_text() == text


def test_plates_print_at_true_size_with_the_odd_dot_at_the_back_left(run):
    run("calibrate plates")
    assert len(list(Path("plates").iterdir())) == 4
    sheet = ElementTree.parse("plates/blue_0.svg").getroot()
    width, height = (sheet.get(side).removesuffix("mm") for side in ("width", "height"))
    assert sheet.get("viewBox") == f"0 0 {width} {height}"
    assert sheet.find("{*}rect").get("width") == "140"
    centre, *_, odd = sheet.findall("{*}circle")
    assert [float(odd.get(axis)) - float(centre.get(axis)) for axis in ("cx", "cy")] == [-42, 42]


def test_detect_takes_plates_and_a_method_by_name(run, scene):
    row = json.loads(run("detect play.png --plates DOTS --method threshold --json").out)
    assert row["ball"]["pitch_m"] == pytest.approx(scene.ball, abs=0.015)
    assert {robot["confidence"] for robot in row["robots"]} == {1.0}  # every mark was counted
    assert "did you mean 'threshold'" in run("detect play.png --method treshold", 2).err
    assert "did you mean 'dots'" in run("detect play.png --plates dot", 2).err
