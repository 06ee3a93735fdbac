"""What `compare` returns."""

from dataclasses import dataclass, field
from functools import cached_property

from offduty.research.results.paired_tests import PairedTest, paired_tests
from offduty.research.results.references import Reference, RunRecord
from offduty.research.results.summary import (
    Standing,
    Summary,
    Work,
    grouped,
    standing,
    summarise,
    total_work,
)
from ward_model.solving.statistics import Statistics


@dataclass(frozen=True)
class Comparison:
    """`runs` go by instance, then solver, then seed. `references` is by instance.

    `unreadable` gives the reason for each instance that was left out. `statistics` says what each
    of `runs` did, in the same order. `best_known` has the costs that were given, by instance.
    """

    runs: list[RunRecord] = field(repr=False)
    references: dict[str, Reference] = field(repr=False)
    unreadable: dict[str, str]
    statistics: list[Statistics] = field(repr=False)
    best_known: dict[str, int] = field(default_factory=dict, repr=False)

    @cached_property
    def against_best_known(self) -> dict[str, Standing]:
        """By solver. It is empty where no best known cost was given."""
        groups = grouped(self.runs, lambda row: row.solver) if self.best_known else {}
        return {solver: standing(rows, self.best_known) for solver, rows in groups.items()}

    @cached_property
    def summary(self) -> dict[str, Summary]:
        """By solver."""
        groups = grouped(self.runs, lambda row: row.solver)
        return {solver: summarise(rows) for solver, rows in groups.items()}

    @cached_property
    def by_instance(self) -> dict[tuple[str, str], Summary]:
        """By instance and solver."""
        groups = grouped(self.runs, lambda row: (row.instance, row.solver))
        return {pair: summarise(rows) for pair, rows in groups.items()}

    @cached_property
    def work(self) -> dict[str, Work]:
        """By solver."""
        groups = grouped(zip(self.runs, self.statistics, strict=True), lambda run: run[0].solver)
        return {solver: total_work(runs) for solver, runs in groups.items()}

    @cached_property
    def tests(self) -> list[PairedTest]:
        """Instances that are proved to have no roster are left out."""
        status = {name: reference.status for name, reference in self.references.items()}
        return paired_tests([row for row in self.runs if status[row.instance] != "infeasible"])
