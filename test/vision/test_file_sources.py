"""Folders of frames, and files that are given for what they are not."""

import zipfile

import pytest
from support.recordings import encoded, holed, numbered, opened, read_all, write_video

from robosoccer_core.errors import UserError
from robosoccer_vision.image_files import write_image

STEPS = [0.0, 0.04, 0.5, 1.25]


def folder_of(folder, names):
    for number, name in enumerate(names):
        write_image(folder / name, numbered(number))
    return folder


def test_a_folder_plays_in_natural_order_without_its_stray_files(tmp_path):
    folder = tmp_path / "équipe 100%"
    (folder / "more.png").mkdir(parents=True)
    for name in ("F10.PNG", "f2.Jpg", "f1.png"):
        write_image(folder / name, numbered(0))
    for name in ("._f1.png", "Thumbs.db", "labels.json"):
        (folder / name).write_text("stray")
    with opened(folder) as source:
        frames = [frame[1:] for frame in iter(source.read, None)]
        assert frames == [(0.0, 0, "f1.png"), (0.1, 1, "f2.Jpg"), (0.2, 2, "F10.PNG")]
        assert (source.live, source.count) == (False, 3)
        source.seek(1)
        assert source.read().name == "f2.Jpg"


def test_a_folder_skips_and_counts_its_damaged_images(tmp_path):
    folder_of(tmp_path, ["2.png", "4.png"])
    (tmp_path / "1.png").write_bytes(b"")
    (tmp_path / "3.jpg").write_bytes(holed(encoded(".jpg", numbered(3))))
    (tmp_path / "5.jpg").write_bytes(encoded(".jpg", numbered(5))[:-99])
    frames, skipped, said = read_all(tmp_path)
    assert [frame[1:] for frame in frames] == [(0.1, 1, "2.png"), (0.3, 3, "4.png")]
    assert skipped == 3
    assert all(name in said for name in ("1.png is empty", "3.jpg", "5.jpg"))


@pytest.mark.parametrize(
    "names",
    [
        "1700000000.900.png 1700000000.940.png 1700000001.400.png 1700000002.150.png",
        "1700000000.9.png 1700000000.94.png 1700000001.4.png 1700000002.15.png",
        "a1700000000900.png a1700000000940.png a1700000001400.png a1700000002150.png",
        "1700000000900000000.png 1700000000940000000.png 1700000001400000000.png"
        " 1700000002150000000.png",
        "1700000000_960000000.png 1700000001_0.png 1700000001_460000000.png"
        " 1700000002_210000000.png",
        "IMG_20231231_235959_900.jpg IMG_20231231_235959_940.jpg IMG_20240101_000000_400.jpg"
        " IMG_20240101_000001_150.jpg",
        "2024-03-01T10:00:59.900000.png 2024-03-01T10:00:59.940000.png"
        " 2024-03-01T10:01:00.400000.png 2024-03-01T10:01:01.150000.png",
        "d_1700000000.900.png c_1700000000.940.png b_1700000001.400.png a_1700000002.150.png",
        "10-00-59.900.png 10-00-59.940.png 10-01-00.400.png 10-01-01.150.png",
        "0_9.900.png 1_9.940.png 2_10.400.png 3_11.150.png",
        "23_59_59_900.png 23_59_59_940.png 00_00_00_400.png 00_00_01_150.png",
        "01-03-2024_10-14-59.900000.png 01-03-2024_10-14-59.940000.png"
        " 01-03-2024_10-15-00.400000.png 01-03-2024_10-15-01.150000.png",
        "01-12-2024_23-59-59-900.png 01-12-2024_23-59-59-940.png"
        " 01-13-2024_00-00-00-400.png 01-13-2024_00-00-01-150.png",
        "cam_01_02_2024_03_01_10_14_59_900.png cam_01_02_2024_03_01_10_14_59_940.png"
        " cam_01_02_2024_03_01_10_15_00_400.png cam_01_02_2024_03_01_10_15_01_150.png",
        "at0.0s.png at0.04s.png at0.5s.png at1.25s.png",
        "t0ms.png t40ms.png t500ms.png t1250ms.png",
    ],
)
def test_frames_that_are_named_by_time_have_that_time(tmp_path, names):
    frames, _, said = read_all(folder_of(tmp_path, names.split()))
    assert [frame.name for frame in frames] == names.split()
    assert [frame.stamp for frame in frames] == pytest.approx(STEPS)
    assert not said
    with opened(tmp_path) as source:
        source.seek_time(0.3)
        assert source.read().stamp == pytest.approx(0.5)


@pytest.mark.parametrize(
    "pattern",
    [
        "0000149{}.png",
        "match1.00{}.png",
        "clip2.{}.png",
        "23-03-01_0{}0.png",
        "01-03-2024_10-15-00_{}.png",
        "01-03-2024_10-15-00_00{}.png",
        "20240301_00000{}.png",
        "20240301_101500_00{}.png",
        "1700000000_{}.png",
        "201602050{}.png",
    ],
)
def test_a_counter_is_not_taken_for_a_time(tmp_path, pattern):
    frames, _, _ = read_all(folder_of(tmp_path, map(pattern.format, range(1, 5))))
    assert [frame.stamp for frame in frames] == pytest.approx([0, 0.1, 0.2, 0.3])


def test_frames_that_share_a_second_are_spread_over_it(tmp_path):
    names = [f"snap-20160205-19193{5 + number // 2}-{number}.png" for number in range(6)]
    frames, _, _ = read_all(folder_of(tmp_path, names))
    assert [frame.stamp for frame in frames] == pytest.approx([0, 0.5, 1, 1.5, 2, 2.5])


def test_one_frame_with_no_time_is_named(tmp_path):
    names = ["1700000000.1.png", "1700000000.7.png", "background.png"]
    assert "background.png has no time in its name" in read_all(folder_of(tmp_path, names)).said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"some notes\n" * 500, "is a text file"),
        (b"camera:\n  fps: 30\n", "settings go after --config"),
        (b"<!DOCTYPE html><title>Sign in</title>", "is a web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (b"#ROSBAG V2.0\n" + encoded(".jpg", numbered(0)), "a ROS 1 bag.*rosbags-convert"),
        (b"\x89MCAP0\r\n" + encoded(".jpg", numbered(0)), "is a ROS 2 bag"),
        (b"\0\0\0\x1cftypavif" + bytes(99), "is an AVIF image"),
        (bytes(5000), "has no frames|is damaged"),
    ],
    ids=range(9),
)
@pytest.mark.parametrize("name", ["match.mp4", "frame.jpg"])
def test_a_file_of_another_kind_is_named_for_what_it_is(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(UserError, match=message):
        read_all(tmp_path / name)


def test_an_archive_of_frames_is_not_taken_for_a_video(tmp_path):
    with zipfile.ZipFile(tmp_path / "frames.zip", "w") as archive:
        archive.writestr("1.jpg", encoded(".jpg", numbered(1)))
    with pytest.raises(UserError, match="unpack it first"):
        opened(tmp_path / "frames.zip")


def test_a_path_with_no_frames_says_so(tmp_path):
    with pytest.raises(UserError, match="does not exist"):
        opened(tmp_path / "absent.mp4")
    with pytest.raises(UserError, match="holds no images"):
        opened(tmp_path)
    write_video(tmp_path / "match.avi", "mjpeg")
    with pytest.raises(UserError, match=r"but a video; name .*match\.avi itself"):
        opened(tmp_path)
