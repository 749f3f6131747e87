"""Records into and out of the store."""
