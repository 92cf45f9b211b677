"""The addresses of network cameras, and the passwords in them."""

import re
from urllib.parse import unquote

_SCHEME = re.compile(r"[a-z][a-z0-9+.-]*://", re.IGNORECASE)
# People leave @, / and # unescaped in a password, so it runs to the last @. HOST:80/ is no login.
_LOGIN = re.compile(r"(?<=://)(?P<user>[^:/\[]*)(?::(?!\d+/)(?P<password>.*))?@")
_SECRET_FIELD = re.compile(
    r"(?<=[?&;/_])((?:login)?(?:pass(?:word|wd)?|pas|pwd?|token|key|auth|secret)=)[^&;]+",
    re.IGNORECASE,
)


def is_url(source: str) -> bool:
    return bool(_SCHEME.match(source))


def split_login(url: str) -> tuple[str, tuple[str, str] | None]:
    """The URL without USER:PASSWORD@, and those two if it has them."""
    login = _LOGIN.match(url, url.index("://") + 3)
    if not login:
        return url, None
    bare = url[: login.start()] + url[login.end() :]
    return bare, (unquote(login["user"]), unquote(login["password"] or ""))


def without_password(source: str) -> str:
    """A camera's source as it may be shown or stored, with *** for any password."""
    if not is_url(source):
        return source
    login = _LOGIN.match(source, source.index("://") + 3)
    if login and login["password"]:
        source = f"{source[: login.start('password')]}***{source[login.end('password') :]}"
    return _SECRET_FIELD.sub(r"\1***", source)
