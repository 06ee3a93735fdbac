"""Makes the runs of a comparison that its journal lacks, and judges them all."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from offduty.files.disk import AnyPath
from offduty.research.inputs.instances import Source, problem_of
from offduty.research.results.comparison import Comparison
from offduty.research.results.curves import Curves
from offduty.research.results.references import judged, reference_from
from offduty.research.running.batches import Batch, Entrant, PackedProblem, pack, run_key
from offduty.research.running.dispatch import Workforce, run_batches
from offduty.research.running.journal import Journal
from offduty.research.running.runs import ERROR, CheckedRun
from ward_model.errors import InputError, NoRosterError
from ward_model.messages.research import Comparing

PROOF_SEED = 0

Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Design:
    instances: Mapping[str, Source]  # each is read only when it is needed, to save memory
    case: AnyPath | None
    entrants: Sequence[Entrant]
    seeds: range
    prover: Entrant  # for an instance whose optimum no entrant proves
    best_known: Mapping[str, int]


class Experiment:
    """`sharing` says how the machines were shared, such as "2 jobs", for the journal."""

    def __init__(
        self, design: Design, journal: Journal, progress: Progress | None, sharing: str
    ) -> None:
        self.design = design
        self.fingerprints: dict[str, str] = {}
        self.unreadable: dict[str, str] = {}
        self._journal, self._progress, self._sharing = journal, progress, sharing
        self._lock = threading.Lock()
        self._stage, self._done, self._total = "", 0, 0

    def begin(self, stage: str, runs: int) -> None:
        self._stage, self._done, self._total = stage, 0, runs
        self._count()

    def keep(self, key: str, outcome: CheckedRun) -> None:
        """Journal a finished run. The workers' threads call this."""
        machine = outcome.machine and f"{outcome.machine}, {self._sharing}"
        self._journal.add(key, outcome._replace(machine=machine))
        self._count(done=1)

    def run(self, workforce: Workforce) -> Comparison:
        design = self.design
        self.begin("Runs", len(design.instances) * len(design.entrants) * len(design.seeds))
        run_batches(self._runs(), workforce)
        if unproved := [name for name in self.fingerprints if self._needs_proof(name)]:
            self.begin("Proofs", len(unproved))
            run_batches(self._proofs(unproved), workforce)
        references = {name: reference_from(self._evidence(name)) for name in self.fingerprints}
        rows = [
            judged(name, entrant.name, outcome, reference)
            for name, reference in references.items()
            for entrant, outcome in self._compared(name)
        ]
        did = [outcome.statistics for name in references for _, outcome in self._compared(name)]
        known = {name: cost for name, cost in design.best_known.items() if name in references}
        return Comparison(rows, references, self.unreadable, did, known)

    def machines(self) -> Counter[str]:
        """How many of the compared runs each kind of machine made."""
        runs = (run for name in self.fingerprints for _, run in self._compared(name))
        return Counter(run.machine for run in runs if run.machine)

    def curves(self, comparison: Comparison) -> dict[str, Curves]:
        """By solver, over the instances that may have a roster."""
        entrants = {entrant.name: entrant for entrant in self.design.entrants}
        curves = {name: Curves() for name in entrants}
        for row in comparison.runs:
            if (reference := comparison.references[row.instance].bound) is not None:
                key = run_key(self.fingerprints[row.instance], entrants[row.solver])
                trace = () if row.fault else self._journal.trace(key, row.seed)
                curves[row.solver].add(trace, reference, row.seconds)
                if row.instance in comparison.best_known:
                    curves[row.solver].add_known(trace, comparison.best_known[row.instance])
        return curves

    def _count(self, done: int = 0, skipped: int = 0) -> None:
        with self._lock:
            self._done += done
            self._total -= skipped
            if self._progress:
                self._progress(self._stage, self._done, self._total)

    def _runs(self) -> Iterator[Batch]:
        seeds = self.design.seeds
        for name in self.design.instances:
            problem = self._load(name)
            for entrant in self.design.entrants:
                wanted = self._missing(name, entrant, seeds) if problem else []
                if skipped := len(seeds) - len(wanted):
                    self._count(skipped=skipped)
                if problem and wanted:
                    yield Batch(problem, entrant, wanted)

    def _proofs(self, names: list[str]) -> Iterator[Batch]:
        for name in names:
            if problem := self._load(name):
                yield Batch(problem, self.design.prover, [PROOF_SEED])

    def _load(self, name: str) -> PackedProblem | None:
        try:
            problem = pack(problem_of(self.design.instances[name], self.design.case))
            if self.fingerprints.setdefault(name, problem.fingerprint) != problem.fingerprint:
                raise InputError(Comparing.INSTANCE_CHANGED())
        except (InputError, NoRosterError) as error:
            if isinstance(error, InputError) and error.source == name:
                error.source = ""
            self.unreadable[name] = str(error)
            self.fingerprints.pop(name, None)
            return None
        return problem

    def _missing(self, name: str, entrant: Entrant, seeds: Sequence[int]) -> list[int]:
        """A run in error is tried again, since its cause may have been put right."""
        found = self._outcomes(name, entrant)
        return [seed for seed in seeds if seed not in found or found[seed].status == ERROR]

    def _needs_proof(self, name: str) -> bool:
        unproved = reference_from(self._compared(name)).status == "bound"
        return unproved and bool(self._missing(name, self.design.prover, [PROOF_SEED]))

    def _compared(self, name: str) -> Iterator[tuple[Entrant, CheckedRun]]:
        for entrant in self.design.entrants:
            found = self._outcomes(name, entrant)
            yield from ((entrant, found[seed]) for seed in self.design.seeds)

    def _evidence(self, name: str) -> Iterator[tuple[Entrant, CheckedRun]]:
        yield from self._compared(name)
        if proof := self._outcomes(name, self.design.prover).get(PROOF_SEED):
            yield self.design.prover, proof

    def _outcomes(self, name: str, entrant: Entrant) -> Mapping[int, CheckedRun]:
        return self._journal.outcomes(run_key(self.fingerprints[name], entrant))
