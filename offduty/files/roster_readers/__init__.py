"""Reading rosters: our own files, and the sheets that wards keep for themselves."""
