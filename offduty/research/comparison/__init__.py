"""Comparisons of solvers: finding the instances, keeping the journal, writing the report."""

import os
import tempfile
import threading
from collections.abc import Callable, Mapping
from contextlib import ExitStack, closing
from numbers import Integral
from pathlib import Path

from offduty.files.disk import AnyPath, read_bytes, refuse_overwrite
from offduty.files.problems.best_known import read_best_known
from offduty.research.comparison.entrants import Solvers, entrants_of, is_time_limit
from offduty.research.comparison.instances import (
    Instances,
    Source,
    find_instances,
    is_period,
    loader,
)
from offduty.research.comparison.journal import JOURNAL, LOCK, Journal, open_journal
from offduty.research.comparison.report import ALL_OUTPUTS, write_report
from offduty.research.comparison.settings import earlier_settings, settings_of
from offduty.research.experiment.batches import Entrant
from offduty.research.experiment.comparison import Comparison, Experiment, Plan
from offduty.research.experiment.dispatch import LocalWorkforce, Workforce
from offduty.research.experiment.machine import code_version, cores
from offduty.research.experiment.runs import Outcome
from offduty.research.experiment.worker_pool import Keep
from pipeline.solvers import exact_solver
from ward_model.errors import Fault, InputError
from ward_model.limits import MAX_SEED
from ward_model.messages.formats import counted
from ward_model.messages.problem_files import BestKnownFile

MAX_RUNS = 5_000_000  # in all
MAX_JOBS = 1_024

Progress = Callable[[str, int, int], None]


def compare(
    instances: Instances,
    solvers: Solvers | None = None,
    *,
    variants: AnyPath | None = None,
    runs: int = 20,
    seed: int = 0,
    time_limit: float | None = None,
    proof_time_limit: float = 60,
    case: AnyPath | None = None,
    best_known: AnyPath | Mapping[str, int] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: AnyPath | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Run each solver on each instance with `runs` seeds from `seed` up, and check every result.

    Args:
        instances: a path, a list of paths, or a dict from names to problems, wards or paths.
        solvers: a list, or a dict by name. Each is a built-in solver's name, a function
            `(problem, limits) -> Result`, or a variant such as `{"solver": "ga", "population": 8}`.
        variants: a TOML file of more of these.
        best_known: a table of costs by file, or a dict of them by name. The report gives the gaps
            to them. No solver is told them.
        out: a folder for the report, and for a journal from which the same call goes on after any
            interruption.
        progress: called with a stage's name, its runs done and its runs in all.

    Returns:
        The comparison, with every run. docs/researcher.md describes it, and the other arguments.

    Raises:
        InputError: for a faulty instance, solver or setting, before anything is run.
    """
    code_version.cache_clear()  # workers load today's source, however old this process is
    folder = None if out is None else Path(out)
    outputs = [folder / name for name in (*ALL_OUTPUTS, JOURNAL, LOCK)] if folder else []
    sources = find_instances(instances, earlier_settings(folder) if folder else [])
    faults = _option_faults(runs, seed, time_limit, proof_time_limit, jobs, scheduler)
    try:
        periods = any(is_period(source, case) for source in sources.values())
        limit = time_limit if is_time_limit(time_limit) else None
        entrants = entrants_of(solvers, variants, limit, periods)
    except InputError as error:
        raise InputError([*faults, *_placed(error)]) from None
    _refuse_faults(faults, sources, len(sources) * len(entrants) * runs if not faults else 0, case)
    paths = [source for source in sources.values() if isinstance(source, str | os.PathLike)]
    table = None if isinstance(best_known, Mapping) else best_known
    refuse_overwrite(outputs, [*paths, case, variants, table])
    prover = exact_solver()
    plan = Plan(
        {name: loader(source, case) for name, source in sources.items()},
        entrants,
        range(seed, seed + runs),
        Entrant(f"{prover} (proof run)", prover, time_limit=proof_time_limit),
        _best_known(best_known, sources, case),
    )
    with ExitStack() as stack:
        place = folder or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="offduty-")))
        journal = stack.enter_context(open_journal(place))
        sharing = "Dask" if scheduler else counted(jobs or cores(), "job")
        tally = _Tally(journal, progress, sharing)
        experiment = Experiment(plan, journal, tally)
        with closing(_workforce(jobs, scheduler, tally.keep)) as workforce:
            comparison = experiment.run(workforce)
        if not comparison.runs:
            raise InputError(Fault(name, why) for name, why in comparison.unreadable.items())
        if folder:
            tally.begin("Report", 1)
            settings = settings_of(experiment, case)
            write_report(folder, comparison, experiment.curves(comparison), settings)
    return comparison


def _best_known(
    given: AnyPath | Mapping[str, int] | None, sources: dict[str, Source], case: AnyPath | None
) -> dict[str, int]:
    """By instance. An instance that is not a path goes by its name."""
    if given is None:
        return {}
    if isinstance(given, Mapping):
        if not all(isinstance(cost, Integral) and cost >= 0 for cost in given.values()):
            raise InputError([Fault("best_known", "Give each cost as a whole number, from 0.")])
        if sources.keys().isdisjoint(given):
            raise InputError([Fault("best_known", "It names no instance. Use their own names.")])
        return {name: int(given[name]) for name in sources if name in given}
    table = read_best_known(given)
    paths = {name: x if isinstance(x, str | os.PathLike) else name for name, x in sources.items()}
    found = {name: cost for name, x in paths.items() if (cost := table.of(x, case)) is not None}
    if not found:
        raise table.missing(BestKnownFile.ANY_INSTANCE())
    return found


class _Tally:
    """Journals each finished run, and counts it. Workers' threads call it."""

    def __init__(self, journal: Journal, progress: Progress | None, sharing: str) -> None:
        self._journal, self._progress, self._sharing = journal, progress, sharing
        self._lock = threading.Lock()
        self._stage, self._done, self._total = "", 0, 0

    def begin(self, stage: str, runs: int) -> None:
        self._stage, self._done, self._total = stage, 0, runs
        self._count(0, 0)

    def skip(self, runs: int) -> None:
        if runs:
            self._count(0, runs)

    def keep(self, key: str, outcome: Outcome) -> None:
        machine = outcome.machine and f"{outcome.machine}, {self._sharing}"
        self._journal.add(key, outcome._replace(machine=machine))
        self._count(1, 0)

    def _count(self, done: int, skipped: int) -> None:
        with self._lock:
            self._done += done
            self._total -= skipped
            if self._progress:
                self._progress(self._stage, self._done, self._total)


def _workforce(jobs: int | None, scheduler: str | None, keep: Keep) -> Workforce:
    if scheduler is None:
        return LocalWorkforce(jobs or cores(), keep)
    try:
        from offduty.research.experiment.cluster import DaskWorkforce
    except ImportError:
        cure = 'Install it with: pip install "dask[distributed]"'
        raise InputError([Fault("scheduler", f"This needs Dask. {cure}")]) from None
    return DaskWorkforce(scheduler, keep)


def _option_faults(
    runs: int,
    seed: int,
    time_limit: float | None,
    proof_time_limit: float,
    jobs: int | None,
    scheduler: str | None,
) -> list[Fault]:
    counts = {
        "runs": (runs, 1, MAX_RUNS),
        "seed": (seed, 0, MAX_SEED - MAX_RUNS),
        "jobs": (1 if jobs is None else jobs, 1, MAX_JOBS),
    }
    faults = [
        Fault(name, f"{value} will not do. Give a whole number from {least} to {most:,}.")
        for name, (value, least, most) in counts.items()
        if not isinstance(value, int) or not least <= value <= most
    ]
    limits = {"time limit": 1 if time_limit is None else time_limit}
    faults += [
        Fault(name, f"{value} will not do. Give seconds, above 0.")
        for name, value in {**limits, "proof time limit": proof_time_limit}.items()
        if not is_time_limit(value)
    ]
    if scheduler is not None and jobs is not None:
        faults.append(
            Fault("jobs", "A cluster's workers set this. Leave it out, or the scheduler.")
        )
    if scheduler is not None and not scheduler.strip():
        faults.append(Fault("scheduler", "Give the address that `dask scheduler` prints."))
    return faults


def _refuse_faults(
    faults: list[Fault], sources: dict[str, Source], runs: int, case: AnyPath | None
) -> None:
    if not sources:
        faults.append(Fault("instances", "There are none. Give at least one."))
    if runs > MAX_RUNS:
        faults.append(Fault("runs", f"That makes {runs:,} in all. Keep to {MAX_RUNS:,}."))
    if faults:
        raise InputError(faults)
    if case is not None:
        read_bytes(case)  # one complaint, not one for each instance


def _placed(error: InputError) -> list[Fault]:
    """Each fault with its file in its place, so that it can be listed among others."""
    places = (", ".join(filter(None, (error.source, x.place))) for x in error.faults)
    return [Fault(place, x.message) for place, x in zip(places, error.faults, strict=True)]
