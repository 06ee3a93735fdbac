"""Finding the dates on a sheet, and the month and the year of those that lack them."""
