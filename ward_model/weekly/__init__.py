"""A weekly ward as the three stages see it: one week, with each nurse's patterns listed."""
