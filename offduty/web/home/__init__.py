"""The page as the ward's home: a stored ward, its rosters, and each change to them."""
