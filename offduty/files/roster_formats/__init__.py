"""What the readers and the writers of roster files must agree on."""
