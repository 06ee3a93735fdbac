"""For the web page's tests: a real `offduty serve`, and what the page would send to it."""

import json
import os
import subprocess
import sys
from base64 import b64encode
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from urllib.parse import urlsplit

from offduty.web.documents import pack_roster, pack_ward

COMMAND = [sys.executable, "-m", "offduty"]
TODAY = date(2026, 12, 20)
# A server whose calendar stands still, so that a test meets the same months whenever it is run.
_ON_A_FIXED_DATE = f"""
import datetime, functools
from offduty.__main__ import main
from offduty.web import server
server.HomeRoutes = functools.partial(server.HomeRoutes, today=lambda: {TODAY!r})
main()
"""
PATIENCE = 180  # seconds, since the solver may have to compile


@dataclass
class Server:
    process: subprocess.Popen
    address: str
    printed: str = ""  # all but its first line, once it has ended

    @property
    def port(self):
        return urlsplit(self.address).port


@contextmanager
def serving(port=0, options=("--no-store",), fixed_date=False, **environment):
    command = [sys.executable, "-c", _ON_A_FIXED_DATE] if fixed_date else COMMAND
    process = subprocess.Popen(
        [*command, "serve", "--port", str(port), "--no-browser", *map(str, options)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | environment,
    )
    try:
        greeting = first_line(process.stdout)
        assert greeting.startswith("offduty is at "), greeting + process.stdout.read()
        server = Server(process, greeting.split()[-1])
        yield server
    finally:
        process.kill()
        # The workers share this pipe, so it ends only once they have gone too.
        printed = process.communicate(timeout=PATIENCE)[0]
    assert "Traceback" not in printed, printed
    server.printed = printed


def first_line(pipe):
    """Read past the buffer, since `communicate` would not see what was left in it."""
    line = b""
    while not line.endswith(b"\n") and (byte := os.read(pipe.fileno(), 1)):
        line += byte
    return line.decode()


def fields_for(ward, roster=None, **others):
    """A request's fields, after their trip through JSON."""
    packed = {"ward": pack_ward(ward)["packed"], "roster": roster and pack_roster(ward, roster)}
    return json.loads(json.dumps(packed | others, default=str))


def file_field(name, content):
    return {"file": {"name": name, "content": b64encode(content).decode()}}
