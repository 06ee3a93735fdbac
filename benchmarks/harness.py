"""What `offduty compare` adds to its solvers' time, how it gains from two jobs, and its memory.

    python benchmarks/harness.py

It takes about three minutes, and needs two idle cores. The problems are generated.
"""

import csv
import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from support.script import Options, show

import offduty
from offduty.research.machine import hardware

COMMAND = [sys.executable, "-c", "from offduty.cli import main; main()", "compare"]


def write_problems(folder, count, **shape):
    folder.mkdir()
    for seed in range(count):
        offduty.write_problem(offduty.generate_problem(seed=seed, **shape), folder / f"{seed}.json")
    return folder


def start(problems, runs, jobs):
    out = Path(tempfile.mkdtemp(dir=problems.parent))
    options = ["--solvers", "ga", "--runs", str(runs), "--jobs", str(jobs), "--out", out]
    return psutil.Popen([*COMMAND, problems, *options], stdout=subprocess.DEVNULL), out


def finish(process):
    if process.wait():
        sys.exit("offduty compare failed.")


def timings(problems, runs, jobs):
    """Seconds of the whole command, of the compared runs, and of those with the proof runs."""
    started = time.perf_counter()
    process, out = start(problems, runs, jobs)
    finish(process)
    whole = time.perf_counter() - started
    with (out / "runs.csv").open(newline="") as file:
        compared = sum(float(row["seconds"]) for row in csv.DictReader(file))
    journal = (out / "journal.jsonl").read_text().splitlines()[1:]
    return whole, compared, sum(json.loads(line)["seconds"] for line in journal)


def peak_megabytes(problems, runs):
    """Of the command itself, and of its largest worker."""
    process, _ = start(problems, runs, jobs=2)
    command = worker = 0
    while process.poll() is None:
        with suppress(psutil.Error):
            command = max(command, process.memory_info().rss)
            worker = max([worker, *(child.memory_info().rss for child in process.children())])
        time.sleep(0.05)
    finish(process)
    return command / 2**20, worker / 2**20


def main():
    parser = Options(__doc__, memory_seeds=(20, 200))
    parser.add_argument("--seconds", type=float, default=60, help="of solving, for the timings")
    parser.add_argument("--problems", type=int, default=50)
    options = parser.read(seconds=0, problems=1, memory_seeds=[1])
    count = options.problems
    with tempfile.TemporaryDirectory() as scratch:
        wards = write_problems(Path(scratch, "wards"), count)
        _, three_seeds, _ = timings(wards, 3, jobs=1)  # this also fills the cache of compiled code
        runs = max(1, round(3 * options.seconds / three_seeds))
        one, compared, solving = timings(wards, runs, jobs=1)
        two, _, _ = timings(wards, runs, jobs=2)
        easy = write_problems(Path(scratch, "easy"), count, tightness=0.7)
        peaks = [peak_megabytes(easy, seeds) for seeds in options.memory_seeds]

    print(f"{hardware()}. `ga` on {count} synthetic problems, {count * runs:,} runs.\n")
    seconds = (
        f"{one:.1f} s in all, {solving:.1f} s solving, "
        f"of which {max(solving - compared, 0):.1f} s in proof runs"
    )
    added = "Time added to the solvers', with start-up and report"
    rows = [
        [added, seconds, f"{one / solving - 1:.1%}", "under 20%"],
        ["Two jobs against one", f"{two:.1f} s, {one:.1f} s", f"{one / two:.2f} times", 1.7],
    ]
    sizes = " and ".join(f"{seeds * count:,}" for seeds in options.memory_seeds)
    for part, few, many in zip(("the command", "a worker"), peaks[0], peaks[-1], strict=True):
        figures = f"{few:.0f} MB, {many:.0f} MB", f"{many / few - 1:+.1%}"
        rows.append([f"Peak memory of {part}, {sizes} runs", *figures, "flat"])
    show(["Measure", "Figures", "Result", "Target"], rows)


if __name__ == "__main__":
    main()
