"""A real Chromium, and the page as a ward manager uses it."""

import os
import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.support.web import PATIENCE

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def chromium():
    """Without one the test is skipped, except in CI, where it fails."""
    named = os.environ.get("OFFDUTY_CHROMIUM")
    path = next(filter(None, map(shutil.which, [named] if named else _NAMES)), None)
    if not path:
        give_up = pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip
        give_up("The browser tests need Chromium: put it on PATH, or name it in OFFDUTY_CHROMIUM.")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_OFFLINE)
        yield browser
        browser.close()


class Tab:
    """`mishaps` gathers script errors, breaches of the page's policy and requests to elsewhere."""

    def __init__(self, context, address):
        self.page = page = context.new_page()
        self.mishaps, origin = [], address.partition("#")[0].rstrip("/")
        page.set_default_timeout(PATIENCE * 1000)
        page.on("pageerror", lambda error: self.mishaps.append(error.stack))
        page.on("console", lambda said: "Policy" in said.text and self.mishaps.append(said.text))
        page.on("request", lambda sent: origin in sent.url or self.mishaps.append(sent.url))
        page.goto(address)

    def button(self, name):
        """In the dialog if one is open."""
        dialog = self.page.locator("dialog")
        within = dialog if dialog.count() else self.page
        return within.get_by_role("button", name=name, exact=isinstance(name, str)).first

    def press(self, name):
        """By keyboard, as every control must work."""
        self.button(name).focus()
        self.type("Enter")
        self.settle()

    def type(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def fill(self, label, text):
        field = self.page.get_by_label(label, exact=True)
        field.fill(text)
        field.blur()
        self.settle()

    def choose(self, button, path):
        with self.page.expect_file_chooser() as chooser:
            self.button(button).click()
        chooser.value.set_files(path)

    def settle(self):
        """Wait until nothing is being saved, loaded or solved."""
        idle = "!document.querySelector('#job, main[aria-busy=true], form[aria-busy=true]')"
        self.page.locator("main").wait_for()
        while not self.page.evaluate(idle):
            self.page.wait_for_timeout(20)

    def text(self, selector):
        return " ".join(self.page.locator(selector).all_text_contents())

    def cell(self, name, day):
        heading = self.page.get_by_text(name, exact=True)
        return self.page.locator("#grid tr").filter(has=heading).locator("td").nth(day)

    def enter(self, name, day, text):
        self.cell(name, day).click()
        self.page.keyboard.type(text)
        self.type("Enter")
        self.settle()

    def codes(self):
        """Each row's codes, by the name beside it."""
        return self.page.locator("#grid tr:has(td.shift)").evaluate_all(
            """rows => Object.fromEntries(rows.map(row => [row.querySelector("bdi").textContent,
                [...row.querySelectorAll(".shift")].map(day => day.dataset.code)]))"""
        )

    def download(self, kind, folder):
        with self.page.expect_download() as download:
            self.press(re.compile(f"^{kind}"))
        path = folder / f"download{Path(download.value.suggested_filename).suffix}"
        download.value.save_as(path)
        return path

    def look(self, name):
        """Check the screen with axe and, if OFFDUTY_PICTURES names a folder, save its picture."""
        self.settle()
        found = Axe().run(self.page).response["violations"]
        if folder := os.environ.get("OFFDUTY_PICTURES"):
            self.page.screenshot(path=Path(folder) / f"{name}.png")
        self.mishaps += [(name, x["id"], x["nodes"][0]["html"][:200]) for x in found]
