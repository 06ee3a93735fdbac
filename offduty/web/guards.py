"""What keeps staff data on this machine: who may ask, and what the browser may do."""

import secrets
import threading

from flask import Response, abort, request

from ward_model.messages.page import Server

LOOPBACK = "127.0.0.1"
MAX_UPLOAD_BYTES = 10 * 2**20
MAX_REQUEST_BYTES = 32 * 2**20  # an upload in base64, with its ward

_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",  # no text can become markup
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Keys:
    """The secret that stored data needs. It lasts as long as the server.

    A browser is started with a `ticket` in its place, which is good for one exchange, since other
    accounts can read a program's arguments.
    """

    def __init__(self) -> None:
        self.key, self.ticket = secrets.token_urlsafe(32), secrets.token_urlsafe(32)
        self._unused = threading.Lock()

    def admits(self, key: str) -> bool:
        return secrets.compare_digest(key.encode(errors="replace"), self.key.encode())

    def redeem(self, ticket: str) -> str | None:
        is_right = secrets.compare_digest(ticket.encode(errors="replace"), self.ticket.encode())
        return self.key if is_right and self._unused.acquire(blocking=False) else None


def address(port: int) -> str:
    return f"http://{LOOPBACK}:{port}/"


def refuse_other_sites(port: int) -> None:
    """Another site's page can reach loopback too, by its own name or by ours."""
    suffix = "" if port == 80 else f":{port}"
    host = request.headers.get("Host", "").lower()
    if host not in (LOOPBACK + suffix, "localhost" + suffix):
        abort(403, Server.OTHER_HOST(address=address(port)))
    is_api = request.path.startswith("/api/")
    foreign_origin = request.headers.get("Origin", f"http://{host}") != f"http://{host}"
    foreign_site = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
    if foreign_origin or (is_api and foreign_site):
        abort(403, Server.OTHER_PAGE())


def with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
