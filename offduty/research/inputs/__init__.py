"""What a comparison is given: its instances and its solvers."""
