"""A stored ward, reached through the page's routes as the page reaches it."""

import json
from datetime import date

from offduty.files.rosters import roster_bytes
from offduty.files.wards import parse_ward, ward_bytes
from offduty.web import app
from offduty.web.guards import Keys
from offduty.web.home.routes import HomeRoutes
from offduty.web.store import Store
from offduty.web.tasks import report_on
from tests.support.web import file_field


class JobsAtOnce:
    """Runs each job as it is started, in this process."""

    def __init__(self):
        self.reports = {}

    def start(self, name, order):
        self.reports[name] = json.loads(json.dumps(report_on(order, lambda *_: None)))

    def report(self, name):
        return self.reports.get(name)


class Page:
    """`view` is the last answer. `today` may be set."""

    def __init__(self, path=None):
        self.today, self.keys, self.store, jobs = (
            date(2027, 1, 1),
            Keys(),
            Store(path),
            JobsAtOnce(),
        )
        made = app.create_app(
            8000, jobs, HomeRoutes(self.store, self.keys, jobs, lambda: self.today)
        )
        made.config["SERVER_NAME"] = "127.0.0.1:8000"
        self.keyless, self.client = made.test_client(), made.test_client()
        self.client.environ_base["HTTP_OFFDUTY_KEY"] = self.keys.key

    def begin(self, ward, roster=None, published=False):
        upload = file_field("ward.json", ward_bytes(ward, ".json"))
        self.path = f"/api/home/wards/{self.client.post('/api/home/wards', json=upload).json['id']}"
        self.view = self.client.get(self.path).json
        if roster:
            upload = file_field("roster.json", roster_bytes(ward, roster, ".json"))
            self.change("roster-file", is_published=published, **upload)
        return self

    def send(self, route="", **fields):
        start = self.view.get("roster", {}).get("start")
        fields = {"revision": self.view["revision"], "roster": start} | fields
        return self.client.post(
            f"{self.path}{route}?roster={start}", json=json.loads(json.dumps(fields, default=str))
        )

    def change(self, name, /, **fields):
        answer = self.send(change=name, **fields)
        assert answer.status_code == 200, answer.json
        self.view = answer.json
        return self.view.get("roster")

    def refusal(self, name, /, **fields):
        answer = self.send(change=name, **fields)
        assert answer.status_code == 400
        return answer.json["faults"][0]["message"]

    def get(self, route):
        return self.client.get(f"{self.path}{route}?roster={self.view['roster']['start']}")

    def solved(self, task, **fields):
        started = self.send("/jobs", task=task, **fields)
        assert started.status_code == 200, started.json
        route = f"/jobs/{started.json['name']}"
        report = (
            self.client.get(self.path + route) if task == "schedule" else self.get(route)
        ).json
        return report.get("result") or report

    def codes(self):
        return {row["name"]: "".join(row["shifts"]) for row in self.view["roster"]["rows"]}

    def ward(self):
        return parse_ward(self.client.get(f"{self.path}/workbook").data, "ward.xlsx")


def cells(nurse, *days):
    return [{"nurse": nurse, "date": str(day)} for day in days]
