"""Why a network camera gives no pictures, in words that never hold its address."""

import socket
import ssl
from http import HTTPStatus

TIMEOUT = 4.0  # s that a camera may take to answer, or stay silent

Login = tuple[str, str] | None


class StreamError(Exception):
    """A network camera's failure. The text completes "The camera ...", and ends with a remedy."""


def of_connection(error: object) -> StreamError:
    if isinstance(error, ssl.SSLCertVerificationError):
        return StreamError(
            f"has a certificate that is not trusted ({error.verify_message.rstrip('.')}). "
            f"Set SSL_CERT_FILE to a copy of it, or use http://"
        )
    if isinstance(error, ssl.SSLError):
        return StreamError("does not speak https. Try http://")
    if isinstance(error, socket.gaierror):
        return StreamError("has a host name that is not known. Check it, or use its IP address")
    if isinstance(error, ConnectionRefusedError):
        return StreamError("refuses the connection. Check the port, and that its server is started")
    if isinstance(error, TimeoutError):
        return StreamError(
            f"has been silent for {TIMEOUT:g} s. Check that it is on and on this network, and "
            f"that no other viewer has its only stream"
        )
    if isinstance(error, OSError) and error.strerror:
        return StreamError(
            f"cannot be reached ({error.strerror}). Check the address and the network"
        )
    return StreamError(
        "broke off, or speaks another protocol. Check the port, and http:// or rtsp://"
    )


def of_status(status: int, login: Login) -> StreamError:
    """Returns the error for the status of an HTTP or RTSP answer."""
    if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
        if login:
            return StreamError(f"refuses the user name or password ({status}). Check them")
        return StreamError(f"wants a password ({status}). Put USER:PASSWORD@ before the host")
    if status == HTTPStatus.NOT_FOUND:
        return StreamError("has no such stream (404). Look up the path in its manual or app")
    return StreamError(f"answers with error {status}. Check the path, and close other viewers")
