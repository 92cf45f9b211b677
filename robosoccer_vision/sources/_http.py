"""Pictures over HTTP: an MJPEG stream, or one snapshot.

FFmpeg could read these too, but it buffers seconds of them, and hides damage and errors.
"""

import http.client
import re
import string
import urllib.error
import urllib.request
from collections.abc import Generator, Iterable, Iterator
from itertools import chain
from urllib.parse import quote, urlsplit

from robosoccer_core.file_kinds import IMAGES, Kind, kind_of_bytes
from robosoccer_vision import jpeg
from robosoccer_vision.sources import _stream_errors as errors
from robosoccer_vision.sources._stream_errors import Login, StreamError

_CHUNK = 2**20  # bytes
_LARGEST_PICTURE = 2**25  # bytes
_LONGEST_HEADERS = 1024  # bytes, of one part
# Cameras often state the boundary or the length wrongly, so a part is found by its headers.
_HEADERS = re.compile(rb"content-(?:type|length) *:(?:[^\r\n]+\r?\n)+\r?\n", re.IGNORECASE)
_WHERE = (
    "Give the address of its MJPEG stream, which often ends in /video, /stream or ?action=stream"
)


def http_pictures(url: str, login: Login) -> Generator[bytes, None, None]:
    """Yields each picture's bytes, as soon as it is whole."""
    try:
        with _opener(url, login).open(
            quote(url, safe=string.punctuation), timeout=errors.TIMEOUT
        ) as answer:
            yield from _pictures(answer)
    except urllib.error.HTTPError as error:
        raise errors.of_status(error.code, login) from None
    except urllib.error.URLError as error:
        raise errors.of_connection(error.reason) from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise errors.of_connection(error) from None


def _opener(url: str, login: Login) -> urllib.request.OpenerDirector:
    # A proxy is for the internet: it cannot reach a camera on the local network.
    handlers: list[urllib.request.BaseHandler] = [urllib.request.ProxyHandler({})]
    if login:
        passwords = urllib.request.HTTPPasswordMgrWithDefaultRealm()
        passwords.add_password(None, "{0.scheme}://{0.netloc}/".format(urlsplit(url)), *login)
        handlers.append(urllib.request.HTTPDigestAuthHandler(passwords))
        handlers.append(urllib.request.HTTPBasicAuthHandler(passwords))
    return urllib.request.build_opener(*handlers)


def _pictures(answer: http.client.HTTPResponse) -> Iterator[bytes]:
    first = answer.read1(_CHUNK)
    kind, stated = kind_of_bytes(first), answer.headers.get_content_maintype()
    chunks = chain([first], iter(lambda: answer.read1(_CHUNK), b""))
    if stated == "multipart" or first.lstrip().startswith(b"--"):
        yield from split_parts(chunks)
    elif kind is Kind.JPEG and "Content-Length" not in answer.headers:
        yield from split_jpegs(chunks)
    elif kind in IMAGES or stated == "image":
        yield first + answer.read(_LARGEST_PICTURE)
    elif kind is Kind.VIDEO:
        raise StreamError("serves a video file, not MJPEG. Download it, and name the file")
    else:
        what = kind.value if kind is Kind.WEB_PAGE else answer.headers.get_content_type()
        raise StreamError(f"serves {what}, not pictures. {_WHERE}")


def split_parts(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yields the bodies of a multipart stream, perhaps with the boundary after them."""
    held, in_body = b"", False
    for chunk in chunks:
        searched, held = max(0, len(held) - _LONGEST_HEADERS), held + chunk
        while headers := _HEADERS.search(held, searched):
            if in_body:
                yield held[: headers.start()].lstrip()
            held, searched, in_body = held[headers.end() :], 0, True
        held = held.lstrip() if in_body else held  # some cameras leave a further line blank
        # To wait for the next part's headers would delay each frame by one.
        if in_body and (end := _end_of_jpeg(held, searched)):
            yield held[:end]
            held, in_body = held[end:], False
        _check_length(held)


def split_jpegs(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yields the JPEGs of a stream with no headers, as `ffmpeg -f mjpeg` serves, whole or not."""
    held = b""
    for chunk in chunks:
        searched, held = max(0, len(held) - 1), held + chunk
        while (start := held.find(jpeg.START)) >= 0 and held.find(jpeg.END, searched) >= 0:
            try:
                end = jpeg.layout(held, start).end
            except jpeg.InterruptedJpegError as interruption:
                end = interruption.at
            except ValueError:
                break
            yield held[start:end]
            held, searched = held[end:], 0
        _check_length(held)
    if jpeg.START in held:
        yield held


def _check_length(held: bytes) -> None:
    if len(held) > _LARGEST_PICTURE:
        raise StreamError(f"sends something other than pictures. {_WHERE}")


def _end_of_jpeg(data: bytes, new_from: int) -> int | None:
    try:
        return jpeg.layout(data).end if data.find(jpeg.END, new_from) >= 0 else None
    except ValueError:
        return None
