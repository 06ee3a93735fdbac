"""The HTTP server, on loopback only."""

import errno
import gc
import logging
import socket
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from waitress.server import create_server

from offduty.web.app import create_app
from offduty.web.guards import LOOPBACK, MAX_REQUEST_BYTES, Keys, address
from offduty.web.home.routes import HomeRoutes
from offduty.web.jobs import Jobs
from offduty.web.store import Store
from offduty.web.store_file import StoreError
from ward_model.errors import InputError
from ward_model.messages.commands import Commands

# Past the app's own limit, so that the app can say what is wrong.
_MOST_BYTES_READ = 2 * MAX_REQUEST_BYTES


def serve_page(port: int, announce: Callable[[str, str], object], path: Path | None = None) -> None:
    """Serve until Ctrl-C, with the store at `path` or, without one, in memory.

    Once the page can be opened, `announce` is given its address, and one that serves only once.
    """
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with listening(port) as listener, closing(_opened(path)) as store, closing(Jobs()) as jobs:
        port, keys = listener.getsockname()[1], Keys()
        server = create_server(
            create_app(port, jobs, HomeRoutes(store, keys, jobs)),
            sockets=[listener],
            threads=8,
            ident="offduty",
            max_request_body_size=_MOST_BYTES_READ,
            # Waitress would spill anything larger than these into a temporary file.
            inbuf_overflow=2 * _MOST_BYTES_READ,
            outbuf_overflow=2**31 - 1,
        )
        jobs.warm_up()
        gc.freeze()  # a sweep through all that is imported would stall an edit now and then
        announce(f"{address(port)}#key={keys.key}", f"{address(port)}#ticket={keys.ticket}")
        server.run()


def _opened(path: Path | None) -> Store:
    try:
        return Store(path)
    except StoreError as error:
        raise InputError(error.args[0]) from None


def listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cure = Commands.OTHER_PORT()
        if error.errno == errno.EADDRINUSE:
            raise InputError(Commands.PORT_IN_USE(port=port, cure=cure)) from None
        reason = error.strerror
        raise InputError(Commands.PORT_REFUSED(port=port, reason=reason, cure=cure)) from None
