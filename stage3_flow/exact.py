"""The exact split, by branch and bound on quick returns with a flow network as the relaxation."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from stage3_flow.shift_network import ShiftNetwork, build_network
from ward_model.shifts import EARLY, LATE, QUICK_RETURN
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.exact.program import Program, Sum, sum_of
from ward_model.solving.exact.scip import Scip
from ward_model.weekly.matcher import rest_of
from ward_model.weekly.week import Week, WeekLine


def exact_allocation(
    week: Week, outlines: Sequence[Sequence[str]], deadline: Deadline = NEVER
) -> tuple[list[WeekLine] | None, bool]:
    """The cheapest split among those with the fewest quick returns, and whether that is proved.

    None with a proof means that these days allow no split.
    """
    network = build_network(week, outlines)
    if any(arc.least > arc.most for arc in network.arcs):
        return None, True
    program = Program()
    flows = _add_flows(program, network)
    earlies = {cell: flows[arc] for cell, arc in network.shifts.items()}
    quick_returns = _add_quick_returns(program, week, earlies)
    cost = sum_of(arc.cost * flow for arc, flow in zip(network.arcs, flows, strict=True))
    if week.ward.rules.quick_returns != "allow":  # one must outweigh everything else together
        cost += (1 + sum(abs(arc.cost) * arc.most for arc in network.arcs)) * quick_returns
    solver = Scip(program, "presolving/maxrounds = 0")
    outcome = solver.minimise(cost, deadline)
    return network.rows(list(map(solver.value, flows))) if outcome.found else None, outcome.proved


def _add_flows(program: Program, network: ShiftNetwork) -> list[Sum]:
    """A variable for each arc, with flow conserved at each node."""
    flows = [program.variable(arc.most, least=arc.least) for arc in network.arcs]
    inflows: dict[Hashable, list[Sum]] = defaultdict(list)
    for arc, flow in zip(network.arcs, flows, strict=True):
        inflows[arc.tail].append(-1 * flow)
        inflows[arc.head].append(flow)
    for at_node in inflows.values():
        program.add(sum_of(at_node) == 0)
    return flows


def _add_quick_returns(program: Program, week: Week, earlies: dict[tuple[int, int], Sum]) -> Sum:
    """The number of earlies straight after a late. `earlies` are binaries, by nurse and day."""
    banned, quick_returns = rest_of(week.ward).banned, []
    staff = enumerate(week.staff)
    late_last_week = {(index, -1): Sum({}) for index, nurse in staff if nurse.before == LATE}
    for (nurse, day), early in (late_last_week | earlies).items():
        if (early_next := earlies.get((nurse, day + 1))) is None:
            continue
        quick_returns.append(program.variable(0 if QUICK_RETURN in banned else 1))
        program.add(early_next - early <= quick_returns[-1])
        if (EARLY, LATE) in banned:
            program.add(early_next >= early)
    return sum_of(quick_returns)
