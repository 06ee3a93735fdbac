"""A benchmark script's flags, its data and its tables."""

import argparse
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WEEKLY = sorted((ROOT / "benchmarks" / "wards").glob("*.json"))
SMALLEST_WEEKLY = [ROOT / "benchmarks" / "wards" / "plain-1.json"]
SMALLEST_DATA = ROOT / "benchmarks" / "smallest"  # made-up instances, in the public formats


class Options(argparse.ArgumentParser):
    """A script's flags, and the `sizes` that have none. `--smallest` changes the defaults."""

    def __init__(self, about, **sizes):
        super().__init__(description=about, formatter_class=argparse.RawTextHelpFormatter)
        self.add_argument(
            "--smallest", action="store_true", help="only check that it runs, in a few seconds"
        )
        self.set_defaults(**sizes)
        self._needs_data = False

    def add_names(self, flag, known, default=None):
        """A flag that takes some of the known names, with commas between. By default, all."""

        def names(text):
            if unknown := set(text.split(",")) - set(known):
                raise argparse.ArgumentTypeError(f"{min(unknown)} is not one of {', '.join(known)}")
            return text.split(",")

        default = list(known) if default is None else default
        self.add_argument(flag, type=names, default=default, help=f"any of {','.join(known)}")

    def add_wards(self):
        def files(folder):
            return sorted(Path(folder).glob("*.json"))

        self.add_argument("--wards", type=files, default=WEEKLY, metavar="FOLDER")

    def add_data(self, required=False):
        self._needs_data = required
        self.add_argument("--data", type=lambda name: Path(name).resolve(), metavar="FOLDER")

    def read(self, **smallest):
        if self.parse_args().smallest:
            self.set_defaults(**smallest)
        options = self.parse_args()
        if self._needs_data and not options.data:
            self.error("Give --data FOLDER.")
        return options


def show(heads, rows):
    """A Markdown table, unless it has no rows. Each is printed as soon as it comes."""
    printed = False
    for row in rows:
        for cells in [row] if printed else [heads, ["---"] * len(heads), row]:
            print(f"| {' | '.join(map(str, cells))} |", flush=True)
        printed = True
    if printed:
        print(flush=True)
