"""What is worked out from the runs: gaps, summaries, statistical tests and curves."""
