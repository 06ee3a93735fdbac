"""Synthetic wards and stage-2 problems. One seed gives the same one on every machine."""

from offduty.research.generate.problems import generate_problem
from offduty.research.generate.wards import generate_ward

__all__ = ["generate_problem", "generate_ward"]
