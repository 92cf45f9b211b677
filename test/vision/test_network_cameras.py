"""MJPEG over HTTP, and RTSP, from servers on loopback."""

import contextlib
import socket

import pytest
from support.graph import eventually
from support.network_cameras import HANG_UP, PASSWORD, USER, HttpCamera, part, rtsp_camera
from support.recordings import encoded, holed, number_in, numbered, opened

from robosoccer_core.errors import UserError
from robosoccer_core.urls import split_login, without_password
from robosoccer_vision.sources import SourceLog, _live
from robosoccer_vision.sources._http import split_jpegs, split_parts

JPEGS = [encoded(".jpg", numbered(number)) for number in range(4)]
ORANGE = pytest.approx((40, 120, 220), abs=15)


def pieces(data, size):
    return (data[at : at + size] for at in range(0, len(data), size))


def next_frame(source):
    """As the camera node does, it outlasts a camera that is away."""

    def attempt():
        with contextlib.suppress(UserError):
            return source.read()

    return eventually(attempt)


@pytest.fixture
def stream():
    """A camera's script, and the source and its log once the first frame has been read."""
    with contextlib.ExitStack() as last, HttpCamera() as camera:
        camera.script.put(part(JPEGS[0]))
        source = last.enter_context(opened(camera.url(), log := SourceLog()))
        assert number_in(source.read().image) == 0
        yield camera.script, source, log


def test_each_frame_comes_at_once_and_damaged_ones_are_counted(stream):
    script, source, log = stream
    for picture in (holed(JPEGS[1]), JPEGS[1][:-99], b"", JPEGS[2]):
        script.put(part(picture))
    frame = next_frame(source)
    assert (source.live, number_in(frame.image), frame.number, log.skipped) == (True, 2, 4, 3)


def test_a_slow_reader_gets_the_newest_frame(stream):
    script, source, log = stream
    script.put(b"".join(map(part, [*JPEGS, holed(JPEGS[0])])))
    eventually(lambda: log.skipped)
    assert number_in(source.read().image) == 3


def test_a_stream_that_breaks_off_is_joined_again(stream):
    script, source, _ = stream
    for step in (part(JPEGS[1])[:999], HANG_UP, HANG_UP, part(JPEGS[2])):
        script.put(step)
    assert number_in(next_frame(source).image) == 2


def test_an_address_of_single_pictures_is_asked_again_and_again(monkeypatch):
    with HttpCamera(JPEGS[1]) as camera, HttpCamera() as proxy:
        monkeypatch.setenv("http_proxy", proxy.url(""))
        monkeypatch.setenv("no_proxy", "")
        with opened(camera.url("/shot.jpg")) as source:
            assert number_in(source.read().image) == 1
            camera.picture = JPEGS[2]
            eventually(lambda: number_in(next_frame(source).image) == 2)


@pytest.mark.parametrize(
    "head",
    [
        b"\r\n--123\r\nContent-Type: image/jpeg\r\nContent-Length: 1\r\nX-Timestamp: 1.5\r\n\r\n",
        b"--boundary\ncontent-type:image/jpeg\n\n",
        b"Content-length: 99999\r\n\r\n",
        b"--frame\r\nContent-Type: image/jpeg\r\n\r\n\r\n",
    ],
)
@pytest.mark.parametrize("size", [7, 1460, 10**6])
def test_parts_are_found_however_they_are_headed_and_cut_up(head, size):
    data = b"".join(head + picture for picture in JPEGS)
    parts = list(split_parts(pieces(data, size)))
    assert [found[: len(sent)] for found, sent in zip(parts, JPEGS, strict=True)] == JPEGS


@pytest.mark.parametrize("size", [1, 1460, 10**6])
def test_jpegs_with_no_headers_are_told_apart_even_if_cut_short(size):
    sent = [JPEGS[0], JPEGS[1][:-99], JPEGS[2], JPEGS[3][:-99]]
    assert list(split_jpegs(pieces(b"".join(sent), size))) == sent


def test_a_stream_of_bare_jpegs_is_read():
    with contextlib.ExitStack() as last, HttpCamera() as camera:
        camera.script.put(JPEGS[0])
        source = last.enter_context(opened(camera.url("/bare"), log := SourceLog()))
        assert number_in(source.read().image) == 0
        camera.script.put(holed(JPEGS[1]) + JPEGS[2])
        assert (number_in(next_frame(source).image), log.skipped) == (2, 1)


@pytest.mark.parametrize(
    ("path", "password", "cause"),
    [
        ("/video", None, "wants a password"),
        ("/video", "wr0ng", "refuses the user name or password"),
        ("/stream", PASSWORD, "no such stream"),
        ("/", PASSWORD, "serves a web page"),
    ],
)
def test_a_wrong_address_is_explained_without_its_password(path, password, cause):
    with HttpCamera(JPEGS[0], locked=True) as camera:
        with pytest.raises(UserError, match=cause) as error:
            opened(camera.url(path, password))
        assert str(password) not in str(error.value)
        with opened(camera.url(password=PASSWORD)) as source:
            assert number_in(source.read().image) == 0


@pytest.mark.parametrize("scheme", ["http", "rtsp"])
def test_a_port_with_no_server_is_explained(scheme):
    with socket.socket() as unused, pytest.raises(UserError, match="refuses the connection"):
        unused.bind(("127.0.0.1", 0))
        opened(f"{scheme}://127.0.0.1:{unused.getsockname()[1]}/video")


@pytest.mark.parametrize("url", ["ftp://127.0.0.1/a", "http://", "http://127.0.0.1:port/video"])
def test_what_is_no_camera_s_address_is_refused(url):
    with pytest.raises(UserError, match="is not a camera's address"):
        opened(url)


@pytest.mark.parametrize(
    ("url", "shown", "login"),
    [
        ("rtsp://me:p%40ss@cam:554/1", "rtsp://me:***@cam:554/1", ("me", "p@ss")),
        ("rtsp://me:a@b/c#d@cam/1", "rtsp://me:***@cam/1", ("me", "a@b/c#d")),
        ("http://me:1234@cam/", "http://me:***@cam/", ("me", "1234")),
        ("http://cam:80/a@b", "http://cam:80/a@b", None),
        ("http://cam/v?user=me&pwd=abc&n=1", "http://cam/v?user=me&pwd=***&n=1", None),
    ],
)
def test_a_password_is_found_as_people_type_it(url, shown, login):
    assert (without_password(url), split_login(url)[1]) == (shown, login)


def test_an_rtsp_camera_is_read_and_joined_again_after_it_restarts(monkeypatch):
    monkeypatch.setattr(_live, "FRAME_WAIT", 0.2)
    with contextlib.ExitStack() as stack:
        with rtsp_camera("h264") as port:
            source = stack.enter_context(opened(f"rtsp://127.0.0.1:{port}/pitch"))
            assert source.read().image.mean(axis=(0, 1)) == ORANGE
            with pytest.raises(UserError, match="no such stream"):
                opened(f"rtsp://127.0.0.1:{port}/other")
        with pytest.raises(UserError, match="The camera rtsp://"):
            list(iter(source.read, None))
        with rtsp_camera("h264", port=port):
            assert next_frame(source).image.mean(axis=(0, 1)) == ORANGE
            source.close()


def test_an_rtsp_camera_s_password_is_used_and_never_shown(capfd):
    with rtsp_camera("mjpeg", USER, PASSWORD) as port:
        with opened(f"rtsp://{USER}:{PASSWORD}@127.0.0.1:{port}/pitch") as source:
            assert source.read().image.mean(axis=(0, 1)) == ORANGE
        with pytest.raises(UserError, match="wants a password"):
            opened(f"rtsp://127.0.0.1:{port}/pitch")
        with pytest.raises(UserError, match="refuses the user name") as error:
            opened(f"rtsp://{USER}:s3cret2@127.0.0.1:{port}/pitch")
    assert "s3cret" not in str(error.value) + "".join(capfd.readouterr())
