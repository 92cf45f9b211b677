"""An orange RTSP camera on loopback, by GStreamer's server, which needs the system's Python.

Takes a port (0 for any), a codec, and perhaps a user and a password. Prints its port.
"""

import sys

import gi

gi.require_versions({"Gst": "1.0", "GstRtsp": "1.0", "GstRtspServer": "1.0"})
from gi.repository import GLib, Gst, GstRtsp, GstRtspServer  # noqa: E402

PICTURES = (
    "videotestsrc is-live=true pattern=solid-color foreground-color=0xffdc7828"
    " ! video/x-raw,format=I420,width=320,height=240,framerate=30/1,colorimetry=bt601"
)
CODECS = {
    "h264": "x264enc tune=zerolatency speed-preset=ultrafast key-int-max=5 ! rtph264pay",
    "mjpeg": "jpegenc ! rtpjpegpay",
}


def require_login(server, factory, user, password):
    token, permissions = GstRtspServer.RTSPToken(), GstRtspServer.RTSPPermissions()
    token.set_string("media.factory.role", "viewer")
    for right in ("media.factory.access", "media.factory.construct"):
        permissions.add_permission_for_role("viewer", right, True)
    factory.set_permissions(permissions)
    guard = GstRtspServer.RTSPAuth()
    guard.add_basic(GstRtspServer.RTSPAuth.make_basic(user, password), token)
    server.set_auth(guard)


def serve(port, codec, *login):
    Gst.init(None)
    server = GstRtspServer.RTSPServer(address="127.0.0.1", service=port)
    factory = GstRtspServer.RTSPMediaFactory()
    factory.set_launch(f"( {PICTURES} ! {CODECS[codec]} name=pay0 )")
    factory.set_protocols(GstRtsp.RTSPLowerTrans.TCP)
    if login:
        require_login(server, factory, *login)
    server.get_mount_points().add_factory("/pitch", factory)
    server.attach(None)
    print(server.get_bound_port(), flush=True)
    GLib.MainLoop().run()


if __name__ == "__main__":
    serve(*sys.argv[1:])
