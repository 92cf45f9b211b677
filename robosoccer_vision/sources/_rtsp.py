"""Pictures over RTSP, by OpenCV's FFmpeg."""

import re
import socket
import time
from collections.abc import Generator
from http import HTTPStatus
from urllib.parse import quote, urlsplit

import cv2
import numpy as np

from robosoccer_core.frame import Image
from robosoccer_vision.sources import _stream_errors as errors
from robosoccer_vision.sources._stream_errors import Login, StreamError

_PORT = 554
_OPEN_WAIT = 7.0  # s; FFmpeg waits for a key frame
_MOST_FAILED_GRABS = 100  # in a row; fewer are damaged frames, and not the end
_STATUS = re.compile(rb"RTSP/\d\.\d (\d{3})")


def rtsp_pictures(url: str, login: Login) -> Generator[Image | None, None, None]:
    """Yields each picture, or None for one that cannot be decoded."""
    status = _describe(url)
    if status >= HTTPStatus.BAD_REQUEST and not (login and status == HTTPStatus.UNAUTHORIZED):
        raise errors.of_status(status, login)
    capture = _open(url, login)
    try:
        if not capture.isOpened():
            if status == HTTPStatus.UNAUTHORIZED:
                raise StreamError("refuses the user name, the password or the path. Check them")
            raise StreamError("offers no video that can be decoded. Set it to H.264 or MJPEG")
        failures, give_up_at = 0, time.monotonic() + errors.TIMEOUT
        while failures < _MOST_FAILED_GRABS and time.monotonic() < give_up_at:
            found, image = capture.read()
            if found:
                yield from [None] * failures
                yield np.asarray(image, np.uint8)
                failures, give_up_at = 0, time.monotonic() + errors.TIMEOUT
            else:
                failures += 1
        raise StreamError("has stopped sending. Check that it is on and in range")
    finally:
        capture.release()


def _describe(url: str) -> int:
    """Returns the status of a DESCRIBE with no login, as OpenCV never says why it failed."""
    parts = urlsplit(url)
    request = f"DESCRIBE {url} RTSP/1.0\r\nCSeq: 1\r\nAccept: application/sdp\r\n\r\n"
    try:
        address = parts.hostname, parts.port or _PORT
        with socket.create_connection(address, errors.TIMEOUT) as link:
            link.sendall(request.encode())
            with link.makefile("rb") as answer:
                status = _STATUS.match(answer.readline(256))
    except (OSError, ValueError) as error:
        raise errors.of_connection(error) from None
    if not status:
        raise errors.of_connection(None)
    return int(status[1])


def _open(url: str, login: Login) -> cv2.VideoCapture:
    if login:
        user, password = (quote(part, safe="") for part in login)
        url = url.replace("://", f"://{user}:{password}@", 1)
    parameters = [
        *(cv2.CAP_PROP_OPEN_TIMEOUT_MSEC, round(1000 * _OPEN_WAIT)),
        *(cv2.CAP_PROP_READ_TIMEOUT_MSEC, round(1000 * errors.TIMEOUT)),
    ]
    if hasattr(cv2, "CAP_PROP_N_THREADS"):  # from OpenCV 4.7
        parameters += [cv2.CAP_PROP_N_THREADS, 1]  # each further thread holds back a frame
    return cv2.VideoCapture(url, cv2.CAP_FFMPEG, parameters)
