"""Makes rosters, from no parents or from a child's genes: price, dive, then climb."""

from stage2_ga.period.choices import Choices
from stage2_ga.period.climber import climb
from stage2_ga.period.dive import dive, legalised
from stage2_ga.period.effort import Effort
from stage2_ga.period.exact import counted
from stage2_ga.period.graph import NEVER, UNIT, Flags
from stage2_ga.period.operators import Genes
from stage2_ga.period.proof import Proof
from stage2_ga.period.relaxation import Relaxation
from stage2_ga.population import Member, Population

START_SHARE = 0.3  # of the work, at most, goes on rosters without parents
START_STEPS, CHILD_STEPS = 60, 30  # of a dive
START_WIDTH, CHILD_WIDTH = 500, 100
LONG = 100  # dates
WORST = (NEVER, NEVER)
CHILD_ROUNDS = 5  # of pricing
CHILD_ARCS = 3_000  # a child's counters are taken into her graph while it stays this small
CHILD_STIFFNESS = 2


class Nursery:
    def __init__(self, proof: Proof, sweeps: int, effort: Effort) -> None:
        self._proof, self._sweeps, self._effort = proof, sweeps, effort
        self._start_work = self._child_work = self._children = 0
        self._starts: dict[bool, tuple[int, int]] = {}  # the best rank, by lateness
        self._latest: Member | None = None

    def wants_start(self, population: Population) -> bool:
        share = START_SHARE * (self._start_work + self._child_work)
        return not population.members or self._start_work <= share

    def first_roster(self) -> None:
        """A rough one, so that a run that is cut short has something to show."""
        if relaxation := legalised(self._proof.relaxation):
            self._latest = climb(relaxation, self._sweeps // 10, "first rounding")

    def start(self) -> Member | None:
        effort, before = self._effort, self._effort.work
        effort.run.count(starts=1)
        root = self._proof.relaxation
        late = self._lateness()
        dived = dive(
            root.with_choices(root.priced_choices()),
            START_STEPS,
            late,
            START_WIDTH,
            self._latest and self._latest.genes,
        )
        member = climb(dived, self._sweeps, "priced start") if dived else None
        self._starts[late] = min(self._starts.get(late, WORST), member.rank if member else WORST)
        self._start_work += effort.work - before
        self._latest = member or self._latest
        return member

    def child(self, genes: Genes, mother: Member, generation: int) -> Member | None:
        """None if its bound shows that it would be worse than its mother."""
        effort, proof, before = self._effort, self._proof, self._effort.work
        # Children join one at a time, so a generation is a population's worth of them.
        effort.run.count(children=1, generations=self._children % generation == 0)
        self._children += 1
        root = proof.relaxation
        nurses = zip(root.priced_choices(), proof.whole, genes.allowed, strict=True)
        choices = effort.each(lambda nurse: _inherited(*nurse), nurses)
        effort.work += sum(
            20 * x.graph.size + 50 * len(y.labels.dates) + 100_000
            for x, y in zip(choices, proof.whole, strict=True)
        )
        relaxation, member = Relaxation(choices, root.cover, root.prices, effort), None
        limit = proof.ceiling if mother.missing else mother.cost
        if relaxation.price(CHILD_ROUNDS, CHILD_STIFFNESS, limit) <= limit * UNIT:
            dived = dive(relaxation, CHILD_STEPS, False, CHILD_WIDTH, mother.genes)
            member = climb(dived, self._sweeps, "bred child") if dived else None
        self._child_work += effort.work - before
        return member

    def _lateness(self) -> bool:
        """Each kind of dive is tried, and then mostly the one that has done better."""
        long = int(self._proof.relaxation.layers.max()) > LONG
        if untried := [late for late in (long, not long) if late not in self._starts]:
            return untried[0]
        return (self._starts[True] < self._starts[False]) == (self._effort.rng.random() < 0.85)


def _inherited(narrowed: Choices, whole: Choices, allowed: Flags) -> Choices:
    """Her mother's row is always allowed, though narrowing may have dropped it."""
    for choices in (narrowed, whole):
        kept = choices.within(allowed[choices.labels.dates, choices.labels.codes])
        if kept := kept and counted(kept, CHILD_ARCS):
            return kept
    raise AssertionError("a nurse's graph lacks a legal row")
