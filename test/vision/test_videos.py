"""Videos that FFmpeg's encoders wrote: their own times, and what damage costs."""

import cv2
import numpy as np
import pytest
from support.recordings import (
    KEY_FRAME_EVERY,
    STEADY,
    damage_frame,
    encoded,
    holed,
    number_in,
    numbered,
    opened,
    read_all,
    write_video,
)

from robosoccer_core.errors import UserError

DUSK = STEADY[:15] + [600 + 130 * number for number in range(15)]  # ms
EVERY = list(range(30))


def times_by_number(frames):
    return {number_in(frame.image): round(1000 * frame.stamp) for frame in frames}


@pytest.mark.parametrize(
    ("name", "codec", "times"),
    [
        ("a.mp4", "libx264", DUSK),
        ("a.mov", "libx265", DUSK),
        ("a.mkv", "mjpeg", DUSK),
        ("a.webm", "libvpx", DUSK),
        ("a.ts", "libx264", [5000 + time for time in DUSK]),
        ("a.avi", "mpeg4", STEADY),
        ("a.mpg", "mpeg2video", STEADY),
    ],
)
def test_each_frame_has_the_time_that_the_video_gives_it(tmp_path, name, codec, times):
    frames, skipped, said = read_all(write_video(tmp_path / name, codec, times))
    assert times_by_number(frames) == {number: times[number] - times[0] for number in EVERY}
    assert ([frame.number for frame in frames], skipped, said) == (EVERY, 0, "")


def test_seeking_is_exact_by_number_and_by_time(tmp_path):
    path = write_video(tmp_path / "a.mp4", "libx264", DUSK).rename(tmp_path / "vidéo %03d.JPG")
    with opened(path) as source:
        for number in (0, 27, 2, 3, 3, 0, 29):
            source.seek(number)
            assert times_by_number([source.read()]) == {number: DUSK[number]}
        assert source.read() is None
        for seconds, number in [(0.73, 16), (0.8, 17), (0.0, 0), (2.0, 26), (0.2, 5)]:
            source.seek_time(seconds)
            assert number_in(source.read().image) == number


def test_a_phone_s_video_is_turned_upright(tmp_path):
    frames, _, _ = read_all(write_video(tmp_path / "a.mov", "libx264", rotation=90))
    assert [number_in(np.rot90(frame.image, -1)) for frame in frames] == EVERY


@pytest.mark.parametrize("lost", [0, 14, 29])
@pytest.mark.parametrize(("name", "times"), [("a.avi", STEADY), ("a.mkv", DUSK), ("a.mov", DUSK)])
def test_a_damaged_jpeg_costs_one_frame(tmp_path, name, times, lost):
    for how in (holed, lambda data: bytes(len(data))):
        path = damage_frame(write_video(tmp_path / name, "mjpeg", times), lost, how)
        frames, skipped, said = read_all(path)
        assert times_by_number(frames) == {n: times[n] for n in EVERY if n != lost}
        assert skipped == 1
        assert "damaged" in said


@pytest.mark.parametrize("lost", [KEY_FRAME_EVERY, KEY_FRAME_EVERY + 4])
@pytest.mark.parametrize(("name", "codec"), [("a.mp4", "libx264"), ("a.mov", "libx265")])
def test_frames_that_build_on_a_damaged_one_are_counted_with_it(tmp_path, name, codec, lost):
    frames, skipped, _ = read_all(damage_frame(write_video(tmp_path / name, codec, DUSK), lost))
    assert skipped == len(DUSK) - len(frames) > 0
    assert {round(1000 * frame.stamp) for frame in frames} < set(DUSK)
    later = range(2 * KEY_FRAME_EVERY, len(DUSK))
    assert times_by_number(frames[-len(later) :]) == {number: DUSK[number] for number in later}


@pytest.mark.parametrize(
    ("name", "lost", "header", "message"),
    [
        ("a.mkv", 14, 8, "has no frames from 0.52 to "),
        ("a.avi", 14, 8, "ends after 1.16 of its 1.20 s"),
        ("a.mp4", 29, 0, "damaged or trimmed off: 1"),
    ],
)
def test_a_loss_that_ffmpeg_steps_over_is_still_reported(tmp_path, name, lost, header, message):
    path = damage_frame(write_video(tmp_path / name, "mpeg4"), lost, header=header)
    assert message in read_all(path).said


def test_a_sound_frame_that_is_lost_with_a_damaged_one_is_reported(tmp_path):
    path = tmp_path / "a.avi"
    writer = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*"MPNG"), 25, (96, 64))
    for number in EVERY:
        writer.write(numbered(number))
    writer.release()
    frames, skipped, said = read_all(damage_frame(path, 12))
    assert len(frames) + skipped == len(EVERY) or "has no frames from 0.44 to 0.56 s" in said


def test_a_video_that_is_cut_short_says_so(tmp_path):
    for path in (write_video(tmp_path / name, "mjpeg") for name in ("a.mkv", "a.mp4")):
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    frames, _, said = read_all(tmp_path / "a.mkv")
    assert len(frames) >= 8
    assert "of its 1.20 s; it may be damaged or cut short" in said
    with pytest.raises(UserError, match="has no frames"):  # its index was at the end
        opened(tmp_path / "a.mp4")


def test_jpegs_in_a_row_are_a_video_whatever_their_name(tmp_path):
    jpegs = [encoded(".jpg", numbered(number)) for number in range(5)]
    jpegs[1] = bytes(9000)
    (tmp_path / "stream.jpg").write_bytes(b"".join(jpegs))
    assert list(times_by_number(read_all(tmp_path / "stream.jpg").frames)) == [0, 2, 3, 4]
