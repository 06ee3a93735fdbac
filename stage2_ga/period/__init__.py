"""`ga` on a whole period: each nurse's legal rows are the paths of a graph.

search.py has the main loop, and docs/ga-period.md the method.
"""

from stage2_ga.parameters import Parameters
from stage2_ga.period.search import solve
from stage2_ga.period.warm_up import prepare

__all__ = ["Parameters", "prepare", "solve"]
