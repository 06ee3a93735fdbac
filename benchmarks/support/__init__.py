"""What the benchmark scripts share. Every file in the folder above is a script."""
