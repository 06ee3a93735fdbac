"""Runs solvers on instances, checks each result, and works out gaps and statistics."""
