"""The researcher's tools: comparisons of solvers, the paper's study, and synthetic data."""
