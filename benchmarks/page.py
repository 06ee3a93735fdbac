"""An edit on the page beside a solve, in Chromium, on 100 nurses by 31 days.

    python benchmarks/page.py [--edits N]

An edit is timed from Enter until it is on the disk, checked and painted. A solve is timed from the
button until its roster is painted, with the solver warm. It needs the test extra. Run it alone.
"""

import random
import sys
import tempfile
from pathlib import Path
from statistics import median

from support.script import ROOT, Options, show

import offduty
from offduty.research.machine import hardware

sys.path.insert(0, str(ROOT))
from tests.support.browser import Tab, chromium
from tests.support.web import serving

# From the next key until the page is idle, and two frames have been drawn.
STOPWATCH = """() => { window.timed = new Promise((resolve) => addEventListener("keydown", () => {
    const began = performance.now(), frame = requestAnimationFrame;
    const isBusy = () => document.querySelector("#job, dialog, main[aria-busy=true]");
    const look = () => isBusy() ? frame(look) : frame(() => resolve(performance.now() - began));
    frame(look);
}, { once: true, capture: true })) }"""


def seconds_of_enter(tab):
    tab.page.evaluate(STOPWATCH)
    tab.type("Enter")
    return tab.page.evaluate("window.timed") / 1000


def measured(tab, path, nurses, edits):
    tab.choose("Choose a workbook", path)
    for is_warm in (False, True):
        tab.press("Make a roster")
        tab.button("Make the roster").focus()
        solve = seconds_of_enter(tab)
        tab.page.locator("#grid").wait_for()
        tab.press("Publish" if is_warm else "Discard this draft")
    tab.press("Publish it")
    rng, rows, times = random.Random(0), tab.codes(), {"shift": [], "leave": []}
    assert len(rows) >= nurses and {len(row) for row in rows.values()} == {31}
    for name in rng.sample([x for x in rows if x.startswith("Nurse")], 2 * edits):
        kind, day = min(times, key=lambda x: len(times[x])), rows[name].index("-")
        tab.cell(name, day).click()
        tab.page.keyboard.type(code := "N" if kind == "shift" else "AL")
        times[kind].append(seconds_of_enter(tab))
        assert tab.cell(name, day).get_attribute("data-code") == code
    return solve, times


def main():
    parser = Options(__doc__, nurses=100, tightness=(0.93, 1.04))
    parser.add_argument("--edits", type=int, default=15, help="of each kind")
    options = parser.read(nurses=6, tightness=[0.93], edits=1)
    print(hardware(), end="\n\n")
    rows = []
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for tightness in options.tightness:
            path, store = Path(folder) / "ward.json", Path(folder) / f"{tightness}.sqlite"
            ward = offduty.generate_ward(
                kind="three-shift", nurses=options.nurses, tightness=tightness
            )
            offduty.write_ward(ward, path)
            with serving(options=("--store", store)) as server:
                tab = Tab(
                    browser.new_context(viewport={"width": 1366, "height": 768}), server.address
                )
                solve, times = measured(tab, path, options.nurses, options.edits)
            figures = (f"{1000 * median(x):.0f}, {1000 * max(x):.0f}" for x in times.values())
            worst = max(map(max, times.values()))
            rows.append([tightness, f"{solve:.1f}", *figures, f"{worst / solve:.3f}"])
    show(
        ["Tightness", "Solve, s", "A shift, ms: median, worst", "Leave", "Worst edit / solve"], rows
    )


if __name__ == "__main__":
    main()
