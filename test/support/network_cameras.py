"""Cameras that serve on loopback."""

import base64
import contextlib
import queue
import subprocess
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from support.tools import needs

USER, PASSWORD = "admin", "s3cret@/#é"
HANG_UP = object()

_STREAMS = {
    "/video": "multipart/x-mixed-replace;boundary=frame",
    "/bare": "application/octet-stream",
}


def part(picture):
    head = b"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: %d\r\n\r\n" % len(picture)
    return head + picture + b"\r\n"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        camera, path = self.server, self.path.partition("?")[0]
        login = base64.b64encode(f"{USER}:{PASSWORD}".encode()).decode()
        if camera.locked and self.headers["Authorization"] != f"Basic {login}":
            self._begin(HTTPStatus.UNAUTHORIZED, "WWW-Authenticate", 'Basic realm="camera"')
        elif path in _STREAMS:
            self._begin(HTTPStatus.OK, "Content-Type", _STREAMS[path])
            with contextlib.suppress(OSError):
                while not camera.closed.is_set() and (data := camera.next()) is not HANG_UP:
                    self.wfile.write(data)
        elif path == "/shot.jpg":
            self._begin(HTTPStatus.OK, "Content-Type", "image/jpeg")
            self.wfile.write(camera.picture)
        elif path == "/":
            self._begin(HTTPStatus.OK, "Content-Type", "text/html")
            self.wfile.write(b"<html><img src=/video></html>")
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _begin(self, status, *header):
        self.send_response(status)
        self.send_header(*header)
        self.end_headers()

    def log_message(self, *_):
        pass


class HttpCamera(ThreadingHTTPServer):
    """A stream sends what is put in `script`, and between those `picture`, 30 times a second."""

    def __init__(self, picture=None, locked=False):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.picture, self.locked = picture, locked
        self.script, self.closed = queue.Queue(), threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def url(self, path="/video", password=None):
        login = f"{USER}:{password}@" if password else ""
        return f"http://{login}127.0.0.1:{self.server_port}{path}"

    def next(self):
        try:
            return self.script.get(timeout=1 / 30)
        except queue.Empty:
            return part(self.picture) if self.picture else b""

    def __exit__(self, *_):
        self.closed.set()
        self.shutdown()
        self.server_close()


@contextlib.contextmanager
def rtsp_camera(codec, *login, port=0):
    """Gives its port. The stream is /pitch."""
    needs("/usr/lib/python3/dist-packages/gi", "python3-gi")
    for package in ("gir1.2-gst-rtsp-server-1.0", "gstreamer1.0-plugins-ugly"):
        needs(f"/usr/share/doc/{package}", package)
    program = Path(__file__).with_name("rtsp_camera.py")
    command = ["/usr/bin/python3", "-I", program, str(port), codec, *login]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            yield int(server.stdout.readline())
        finally:
            server.kill()
