import struct

import cv2
import numpy as np
import pytest

from robosoccer_core.errors import UserError
from robosoccer_core.settings.vision import Camera
from robosoccer_vision.image_files import IMAGE_SUFFIXES, read_image, write_image
from robosoccer_vision.sources import open_source

NOISE = np.random.default_rng(0).integers(0, 256, (48, 64, 3), np.uint8)


def opened(path):
    return open_source(Camera(source=str(path), fps=10))


def encoded(suffix, image=NOISE):
    return cv2.imencode(suffix, image[..., 0] if suffix == ".pgm" else image)[1].tobytes()


def write_video(path, levels):
    writer = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*"MJPG"), 25, (64, 48))
    for level in levels:
        writer.write(np.full((48, 64, 3), level, np.uint8))
    writer.release()


def test_a_folder_plays_in_natural_order_without_its_stray_files(tmp_path):
    folder = tmp_path / "équipe 100%"
    (folder / "more.png").mkdir(parents=True)
    for name in ("F10.PNG", "f2.Jpg", "f1.png"):
        write_image(folder / name, NOISE)
    for name in ("._f1.png", "Thumbs.db", "labels.json"):
        (folder / name).write_text("stray")
    with opened(folder) as source:
        frames = [frame[1:] for frame in iter(source.read, None)]
        assert frames == [(0.0, 0, "f1.png"), (0.1, 1, "f2.Jpg"), (0.2, 2, "F10.PNG")]
        assert (source.live, source.count) == (False, 3)
        source.seek(1)
        assert source.read().name == "f2.Jpg"


def test_a_folder_goes_on_after_a_damaged_image(tmp_path):
    (tmp_path / "1.png").write_bytes(b"")
    write_image(tmp_path / "2.png", NOISE)
    source = opened(tmp_path)
    with pytest.raises(UserError, match=r"1\.png is empty"):
        source.read()
    assert np.array_equal(source.read().image, NOISE)


def test_a_video_is_stamped_by_its_own_rate_and_seeks_exactly(tmp_path):
    write_video(tmp_path / "plain.avi", range(0, 200, 20))
    with opened((tmp_path / "plain.avi").rename(tmp_path / "vidéo %03d.AVI")) as source:
        assert (source.fps, source.count) == (25, 10)
        for number in (0, 7, 2, 3, 0, 9):
            source.seek(number)
            frame = source.read()
            assert (frame.number, frame.stamp) == (number, number / 25)
            assert frame.image.mean() == pytest.approx(20 * number, abs=4)
        assert source.read() is None


def test_sources_with_no_frames_say_so(tmp_path):
    write_video(tmp_path / "none.avi", [])
    (tmp_path / "notes.txt").write_text("not a video\n" * 500)
    for name, message in [
        ("none.avi", "has no frames"),
        ("notes.txt", "has no frames"),
        ("absent.mp4", "does not exist"),
        (".", "holds no images"),
    ]:
        with pytest.raises(UserError, match=message):
            opened(tmp_path / name)


@pytest.mark.parametrize("suffix", IMAGE_SUFFIXES)
def test_an_image_reads_whole_and_is_refused_when_cut_short(tmp_path, suffix):
    path, data = tmp_path / f"frame{suffix}", encoded(suffix)
    path.write_bytes(data)
    assert read_image(path).shape == NOISE.shape
    for kept in (20, len(data) // 2, len(data) * 9 // 10):
        path.write_bytes(data[:kept])
        with pytest.raises(UserError, match="cut short"):
            read_image(path)


def test_a_thumbnail_does_not_hide_that_a_jpeg_is_cut_short(tmp_path):
    whole = encoded(".jpg")
    thumbnail = b"\xff\xe1" + struct.pack(">H", len(whole) + 2) + whole
    (tmp_path / "a.jpg").write_bytes(whole[:2] + thumbnail + whole[2:-500])
    with pytest.raises(UserError, match="cut short"):
        read_image(tmp_path / "a.jpg")


@pytest.mark.parametrize("suffix", IMAGE_SUFFIXES)
def test_an_image_past_the_limit_is_refused_before_it_is_decoded(tmp_path, suffix, monkeypatch):
    path = tmp_path / f"wide{suffix}"
    path.write_bytes(encoded(suffix, np.zeros((2, 9000, 3), np.uint8)))
    monkeypatch.delattr(cv2, "imdecode")
    with pytest.raises(UserError, match="9000x2, and the limit is 8192"):
        read_image(path)
