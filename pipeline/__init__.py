"""Scheduling: the two methods, their gaps and reasons, and repair."""
