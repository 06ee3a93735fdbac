"""Finding the dates, the names and the codes on a sheet, however it is laid out."""
