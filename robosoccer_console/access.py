"""Access control for the console's web server."""

import re
import secrets
import socket

from aiohttp import web
from aiohttp.typedefs import Handler

from robosoccer_core.errors import UserError

LOOPBACK = ("127.0.0.1", "localhost")
EVERYWHERE = "0.0.0.0"
TOKEN_VARIABLE = "ROBOSOCCER_CONSOLE_TOKEN"
"""The token is not a setting, because settings are copied into bags and readable as parameters."""

_TOKEN = re.compile(r"[\w.~-]{12,}", re.ASCII)
_TOKEN_BYTES = 16


class AccessControl:
    """Rejects cross-site requests and DNS rebinding. Off loopback, it also requires a token."""

    def __init__(self, host: str, token: str | None) -> None:
        self.token = None if host in LOOPBACK else token or secrets.token_urlsafe(_TOKEN_BYTES)
        if self.token and not _TOKEN.fullmatch(self.token):
            raise UserError(f"{TOKEN_VARIABLE} must be 12 or more letters and digits, or unset")
        self._names = {*LOOPBACK, host.lower()}
        if self.token:
            own = socket.gethostname().lower()
            self._names |= {own, f"{own}.local"}

    @web.middleware
    async def admit(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        address, port = request.get_extra_info("sockname", ("", 0))
        if self._is_foreign(request, address):
            raise web.HTTPForbidden(text="The console answers only its own page.")
        if not self.token:
            return await handler(request)
        cookie = f"robosoccer-{port}"  # browsers share cookies between ports
        bearer = request.headers.get("Authorization", "").removeprefix("Bearer ")
        offers = (request.query.get("token", ""), request.cookies.get(cookie, ""), bearer)
        if not any(each.isascii() and secrets.compare_digest(each, self.token) for each in offers):
            raise web.HTTPForbidden(text="Open the address that the match printed, with its token.")
        response = await handler(request)
        if request.path == "/":
            response.set_cookie(cookie, self.token, httponly=True, samesite="Strict")
        return response

    def _is_foreign(self, request: web.Request, own_address: str) -> bool:
        host = request.headers.get("Host", "").lower()
        name = re.sub(r":\d+$", "", host)  # a tunnel may use any port
        own_origin = f"http://{host}"
        # An <img> sends no Origin. A link from elsewhere to the page itself is allowed.
        embedded = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        return (
            name not in {*self._names, own_address}
            or request.headers.get("Origin", own_origin) != own_origin
            or (embedded and request.path != "/")
        )
