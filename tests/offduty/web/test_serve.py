"""The `serve` command."""

import signal
import subprocess
import sys
import threading
import webbrowser
from http.client import HTTPConnection

import pytest

from offduty.cli.serve import serve
from offduty.web import server as server_module
from tests.support.web import COMMAND, PATIENCE, serving


def test_it_listens_on_loopback_only():
    with server_module.listening(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_busy_port_gets_a_message():
    with server_module.listening(0) as taken:
        port = taken.getsockname()[1]
        command = [*COMMAND, "serve", "--port", str(port), "--no-browser", "--no-store"]
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 2
    assert f"Port {port} is in use" in done.stderr and "--port" in done.stderr


def test_it_opens_the_browser_unless_told_not_to(monkeypatch):
    opened, has_opened = [], threading.Event()
    monkeypatch.setattr(
        server_module, "serve_page", lambda port, announce, _: announce("", str(port))
    )
    monkeypatch.setattr(webbrowser, "open", lambda url: (opened.append(url), has_opened.set()))
    serve(1, browser=False)
    serve(2)
    assert has_opened.wait(PATIENCE) and opened == ["2"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_it_answers_only_to_its_own_name_and_stops_at_ctrl_c():
    with serving() as server:
        for headers, status in (({}, 200), ({"Host": "ward.example"}, 403)):
            connection = HTTPConnection("127.0.0.1", server.port)
            connection.request("GET", "/", headers=headers)
            assert connection.getresponse().status == status
            connection.close()
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(PATIENCE) == 0
