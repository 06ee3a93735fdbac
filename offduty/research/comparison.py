"""`compare`: checks what is asked, makes the runs, and writes the report."""

import os
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack, closing
from numbers import Integral
from pathlib import Path

from offduty.files.disk import AnyPath, read_bytes, refuse_overwrite
from offduty.files.problems.best_known import read_best_known
from offduty.research.experiment import Design, Experiment, Progress
from offduty.research.inputs.entrants import Solvers, entrants_of, is_time_limit
from offduty.research.inputs.instances import (
    Instances,
    Source,
    find_instances,
    is_period,
)
from offduty.research.machine import code_version, cores
from offduty.research.report import ALL_OUTPUTS, write_report
from offduty.research.report.settings import earlier_settings, settings_of
from offduty.research.results.comparison import Comparison
from offduty.research.running.batches import Entrant
from offduty.research.running.dispatch import LocalWorkforce, Workforce
from offduty.research.running.journal import JOURNAL, LOCK, open_journal
from offduty.research.running.worker_pool import Keep
from pipeline.solvers import exact_solver
from ward_model.errors import Fault, InputError
from ward_model.limits import MAX_SEED
from ward_model.messages.formats import counted
from ward_model.messages.problem_files import BestKnownFile
from ward_model.messages.research import Clusters, Comparing

MAX_RUNS = 5_000_000  # in all
MAX_JOBS = 1_024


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
        for fault in error.faults:  # each names its file, as it is listed among others
            place = ", ".join(filter(None, (error.source, fault.place)))
            faults.append(Fault(place, fault.what))
        raise InputError(faults) from None
    if not faults and (total := len(sources) * len(entrants) * runs) > MAX_RUNS:
        faults.append(Fault("runs", Comparing.TOO_MANY_RUNS(runs=total, most=MAX_RUNS)))
    if not sources:
        faults.append(Fault("instances", Comparing.NO_INSTANCES()))
    if faults:
        raise InputError(faults)
    if case is not None:
        read_bytes(case)  # one complaint, not one for each instance
    paths = [source for source in sources.values() if isinstance(source, str | os.PathLike)]
    table = None if isinstance(best_known, Mapping) else best_known
    refuse_overwrite(outputs, [*paths, case, variants, table])
    prover = exact_solver()
    design = Design(
        sources,
        case,
        entrants,
        range(seed, seed + runs),
        Entrant(f"{prover} (proof run)", prover, time_limit=proof_time_limit),
        _best_known(best_known, sources, case),
    )
    with ExitStack() as stack:
        home = folder or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="offduty-")))
        journal = stack.enter_context(open_journal(home))
        sharing = "Dask" if scheduler else counted(jobs or cores(), "job")
        experiment = Experiment(design, journal, progress, sharing)
        with closing(_workforce(jobs, scheduler, experiment.keep)) as workforce:
            comparison = experiment.run(workforce)
        if not comparison.runs:
            raise InputError(Fault(name, why) for name, why in comparison.unreadable.items())
        if folder:
            experiment.begin("Report", 1)
            write_report(folder, comparison, experiment.curves(comparison), settings_of(experiment))
    return comparison


def _best_known(
    given: AnyPath | Mapping[str, int] | None, sources: dict[str, Source], case: AnyPath | None
) -> dict[str, int]:
    """By instance. An instance that is not a path goes by its name."""
    if given is None:
        return {}
    if isinstance(given, Mapping):
        if not all(isinstance(cost, Integral) and cost >= 0 for cost in given.values()):
            raise InputError([Fault("best_known", Comparing.BAD_BEST_KNOWN())])
        if sources.keys().isdisjoint(given):
            raise InputError([Fault("best_known", Comparing.FOREIGN_BEST_KNOWN())])
        return {name: int(given[name]) for name in sources if name in given}
    table = read_best_known(given)
    found = {}
    for name, source in sources.items():
        path = source if isinstance(source, str | os.PathLike) else name
        if (cost := table.of(path, case)) is not None:
            found[name] = cost
    if not found:
        raise table.missing(BestKnownFile.ANY_INSTANCE())
    return found


def _workforce(jobs: int | None, scheduler: str | None, keep: Keep) -> Workforce:
    if scheduler is None:
        return LocalWorkforce(jobs or cores(), keep)
    try:
        from offduty.research.running.cluster import DaskWorkforce
    except ImportError:
        raise InputError([Fault("scheduler", Clusters.NO_DASK())]) from None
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
        Fault(name, Comparing.BAD_COUNT(value=str(value), least=least, most=most))
        for name, (value, least, most) in counts.items()
        if not isinstance(value, int) or not least <= value <= most
    ]
    limits = {"time limit": 1 if time_limit is None else time_limit}
    faults += [
        Fault(name, Comparing.BAD_SECONDS(value=str(value)))
        for name, value in {**limits, "proof time limit": proof_time_limit}.items()
        if not is_time_limit(value)
    ]
    if scheduler is not None and jobs is not None:
        faults.append(Fault("jobs", Clusters.NEEDLESS_JOBS()))
    if scheduler is not None and not scheduler.strip():
        faults.append(Fault("scheduler", Clusters.NO_ADDRESS()))
    return faults
