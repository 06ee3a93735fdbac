"""Proposing a reading: the dates, the names and the lines of a sheet, and what is in doubt."""
