"""Where each of a ward's rules becomes terms. The checker reads them again, and apart."""
