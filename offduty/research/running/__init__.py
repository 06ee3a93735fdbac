"""Timed and checked runs, in worker processes here or on a cluster, and their journal."""
