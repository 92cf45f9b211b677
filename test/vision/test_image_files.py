"""Image files: whole, damaged, and as phones save them."""

import io
import struct

import cv2
import numpy as np
import pillow_heif
import pytest
from PIL import Image
from support.recordings import encoded, holed, read_all, write_video

from robosoccer_core.errors import UserError
from robosoccer_vision.image_files import IMAGE_SUFFIXES, decode_file, read_image

NOISE = np.random.default_rng(0).integers(0, 256, (48, 64, 3), np.uint8)
CORNERS = np.array([[(0, 0, 230), (0, 230, 0)], [(230, 0, 0), (40, 40, 40)]], np.uint8)
UPRIGHT = CORNERS.repeat(72, axis=0).repeat(96, axis=1)
ORIENTATION = 0x0112
STORED_AS = {
    1: lambda image: image,
    2: np.fliplr,
    3: lambda image: np.rot90(image, 2),
    4: np.flipud,
    5: lambda image: image.swapaxes(0, 1),
    6: np.rot90,
    7: lambda image: np.rot90(image, 2).swapaxes(0, 1),
    8: lambda image: np.rot90(image, -1),
}
"""How the sensor saw an upright picture, by EXIF's orientation."""


def photo(kind, orientation=1, image=UPRIGHT, **options):
    """As Pillow, or for HEIC libheif with x265, saves it."""
    stored = Image.fromarray(np.ascontiguousarray(STORED_AS[orientation](image)[..., ::-1]))
    exif, file = Image.Exif(), io.BytesIO()
    exif[ORIENTATION] = orientation
    if kind == "HEIC":
        heif = pillow_heif.from_bytes("RGB", stored.size, stored.tobytes())
        heif.save(file, exif=exif.tobytes(), enc_params={"preset": "ultrafast"}, **options)
    else:
        stored.save(file, kind, exif=exif, **options)
    return file.getvalue()


def assert_is_one_upright_frame(path, data):
    path.write_bytes(data)
    (frame,), _, said = read_all(path)
    assert frame.image.shape == UPRIGHT.shape
    assert cv2.absdiff(frame.image, UPRIGHT).mean() < 4
    assert not said


@pytest.mark.parametrize("suffix", IMAGE_SUFFIXES)
def test_an_image_reads_whole_and_is_refused_when_cut_short(tmp_path, suffix):
    path, data = tmp_path / f"frame{suffix}", encoded(suffix, NOISE)
    path.write_bytes(data)
    assert read_image(path).shape == NOISE.shape
    for kept in (20, len(data) // 2, len(data) * 9 // 10):
        path.write_bytes(data[:kept])
        with pytest.raises(UserError, match="cut short"):
            read_image(path)


def test_a_thumbnail_does_not_hide_that_a_jpeg_is_cut_short(tmp_path):
    whole = encoded(".jpg", NOISE)
    thumbnail = b"\xff\xe1" + struct.pack(">H", len(whole) + 2) + whole
    (tmp_path / "a.jpg").write_bytes(whole[:2] + thumbnail + whole[2:-500])
    with pytest.raises(UserError, match="cut short"):
        read_image(tmp_path / "a.jpg")


@pytest.mark.parametrize("suffix", IMAGE_SUFFIXES)
def test_an_image_past_the_limit_is_refused_before_it_is_decoded(tmp_path, suffix, monkeypatch):
    path = tmp_path / f"wide{suffix}"
    limit = 16384 if suffix in (".jpg", ".jpeg") else 8192
    path.write_bytes(encoded(suffix, np.zeros((2, limit + 1, 3), np.uint8)))
    monkeypatch.delattr(cv2, "imdecode")
    with pytest.raises(UserError, match=f"{limit + 1}x2, and the limit is {limit}"):
        read_image(path)


def test_a_jpeg_with_a_hole_is_refused_and_one_with_padding_is_not(tmp_path):
    whole, path = encoded(".jpg", NOISE), tmp_path / "a.jpg"
    for damaged in (
        holed(whole),
        whole[:1500] + whole[-9:],
        whole[:-99] + b"\xff\x49\0\2" + whole[-99:],
    ):
        path.write_bytes(damaged)
        with pytest.raises(UserError, match="damaged"):
            read_image(path)
    clean = cv2.imdecode(np.frombuffer(whole, np.uint8), cv2.IMREAD_COLOR)
    for padded in (whole + bytes(300), whole[:-2] + bytes(300) + whole[-2:]):
        path.write_bytes(padded)
        assert np.array_equal(read_image(path), clean)


def test_a_jpeg_with_a_stretch_of_other_data_is_refused():
    whole = encoded(".jpg", np.tile(NOISE, (4, 4, 1)))
    for seed in range(300):
        other = np.random.default_rng(seed).bytes(4096)
        with pytest.raises(UserError, match="damaged"):
            decode_file(whole[:8192] + other + whole[8192 + len(other) :], "a.jpg")


@pytest.mark.parametrize("orientation", STORED_AS)
@pytest.mark.parametrize("kind", ["JPEG", "HEIC", "WEBP", "PNG", "TIFF"])
def test_a_photo_is_turned_upright(tmp_path, kind, orientation):
    assert_is_one_upright_frame(tmp_path / f"IMG_1.{kind}", photo(kind, orientation))


@pytest.mark.parametrize("orientation", [1, 6])
def test_a_tiled_heic_is_read_whole_and_not_as_its_thumbnail(tmp_path, orientation):
    data = photo("HEIC", orientation, tile_size=64, thumbnails=[64])
    assert data.count(b"hvc1") >= 9
    assert_is_one_upright_frame(tmp_path / "IMG_1.HEIC", data)
    (tmp_path / "cut.heic").write_bytes(data[: len(data) * 3 // 4])
    with pytest.raises(UserError, match="cut short or damaged, though it begins as a HEIC"):
        read_image(tmp_path / "cut.heic")


def test_a_heic_of_ten_bits_is_read(tmp_path):
    file, samples = io.BytesIO(), UPRIGHT.astype("<u2") * 257
    pillow_heif.from_bytes("BGR;16", (192, 144), samples.tobytes()).save(file)
    assert_is_one_upright_frame(tmp_path / "hdr.heic", file.getvalue())


@pytest.mark.parametrize(
    ("kind", "options"),
    [("JPEG", {"progressive": True}), ("WEBP", {"lossless": True}), ("HEIC", {}), ("PNG", {})],
)
@pytest.mark.parametrize("name", ["photo.jpg", "photo.mp4", "photo"])
def test_a_photo_is_read_whatever_its_name(tmp_path, kind, options, name):
    assert_is_one_upright_frame(tmp_path / name, photo(kind, **options))


def test_what_a_phone_stores_after_a_photo_is_left_alone(tmp_path):
    clip = write_video(tmp_path / "clip.mp4", "libx264").read_bytes()
    other = Image.fromarray(255 - UPRIGHT)
    for data in (
        photo("JPEG", 6) + clip,
        photo("JPEG") + b"MotionPhoto_Data" + clip,
        photo("JPEG") + photo("JPEG", image=255 - UPRIGHT),
        photo("MPO", save_all=True, append_images=[other]),
        photo("HEIC") + struct.pack(">I4s", 8 + len(clip), b"mpvd") + clip,
    ):
        assert_is_one_upright_frame(tmp_path / "PXL_1.MP.jpg", data)


def test_a_photo_wider_than_any_video_is_read(tmp_path):
    wide = cv2.resize(UPRIGHT, (12000, 64), interpolation=cv2.INTER_NEAREST)
    (tmp_path / "a.jpg").write_bytes(photo("JPEG", 6, wide))
    assert cv2.absdiff(read_image(tmp_path / "a.jpg"), wide).mean() < 8
