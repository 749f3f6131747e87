"""Finding duplicates, merging them, and deleting and restoring records."""
