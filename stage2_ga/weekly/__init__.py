"""The default solver, `ga`: a memetic algorithm guided by a Lagrangian relaxation.

A nurse's *side* is her patterns with one number of days and of nights. A *split* is a side for each
nurse. A *row* is one cover constraint, for a grade and a slot. search.py has the main loop,
pricing.py the relaxation, and docs/ga.md the whole method.

A kernel that Python calls fills in its arguments and returns only numbers: Numba runs Python code
to hand back an array or a named tuple, and a Ctrl-C that lands there can crash the process.
"""

from stage2_ga.parameters import Parameters
from stage2_ga.weekly.search import prepare, solve

__all__ = ["Parameters", "prepare", "solve"]
