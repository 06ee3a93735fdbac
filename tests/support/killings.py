"""Kills a real server at a random moment during edits, again and again, and reads its store back.

It is a script, so that it can fork each server from one process that has imported everything.
"""

import json
import os
import random
import signal
import sys
import threading
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import urlsplit

from offduty.web.jobs import Jobs
from offduty.web.server import serve_page
from tests.support.homes import Page, cells
from tests.support.tiny_wards import nurse, on, roster, ward

Jobs.warm_up = lambda _: None  # no edit needs a solver


def started(path):
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            serve_page(0, lambda address, _: os.write(writing, address.encode()), path)
        finally:
            os._exit(1)
    os.close(writing)
    address = urlsplit(os.read(reading, 200).decode())
    os.close(reading)
    return child, address.port, address.fragment.removeprefix("key=")


def main(path, kills):
    one, rng = ward(*(nurse(x) for x in "abc")), random.Random(1)
    page = Page(path).begin(one, roster(one, **dict.fromkeys("abc", "EEEEE--")))
    page.change("type", cells=cells("a", on(0)), text="L")
    page.store.close()
    revision, edits, in_flight = page.view["revision"], 0, 0
    possible = [[row["shifts"] for row in page.view["roster"]["rows"]]]
    for _ in range(kills + 1):
        child, port, key = started(path)
        connection = HTTPConnection("127.0.0.1", port)

        def ask(fields=None, connection=connection, key=key):
            headers = {"Content-Type": "application/json", "Offduty-Key": key}
            connection.request(
                "POST" if fields else "GET", page.path, fields and json.dumps(fields), headers
            )
            answer = connection.getresponse()
            document = json.loads(answer.read())
            assert answer.status == 200, document
            return document

        view = ask()
        rows = [row["shifts"] for row in view["roster"]["rows"]]
        # The last acknowledged change is there, or else the one after it, whole.
        assert 0 <= view["revision"] - revision < len(possible), "a change was lost"
        assert rows == possible[view["revision"] - revision], "the roster is not as acknowledged"
        in_flight += view["revision"] - revision
        revision, killer = (
            view["revision"],
            threading.Timer(rng.uniform(0, 0.04), os.kill, (child, signal.SIGKILL)),
        )
        killer.start()
        with closing(connection), suppress(OSError, HTTPException):
            while True:
                row, day, after = rng.randrange(3), rng.randrange(7), [list(x) for x in rows]
                after[row][day] = rng.choice([x for x in "ELN-" if x != rows[row][day]])
                possible = [rows, after]
                fields = {"change": "type", "revision": revision, "roster": str(on(0))}
                revision = ask(
                    fields | {"cells": cells("abc"[row], on(day)), "text": after[row][day]}
                )["revision"]
                rows, edits = after, edits + 1
        killer.join()
        os.waitpid(child, 0)
    sys.stdout.write(json.dumps({"acknowledged": edits, "saved_unanswered": in_flight}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
