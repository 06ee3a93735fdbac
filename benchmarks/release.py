"""An earlier commit's source, for benchmarks that run it beside today's."""

import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "349cb5f"


@contextmanager
def release_tree(commit: str = RELEASE) -> Iterator[Path]:
    """The commit's files in a temporary folder.

    Run them in a subprocess whose PYTHONPATH is that folder. Its first run compiles the solver.
    """
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"Git cannot unpack {commit}: {archive.stderr.decode(errors='replace').strip()}")
    with tempfile.TemporaryDirectory(prefix="offduty-release-") as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
            files.extractall(folder)
        yield Path(folder).resolve()
