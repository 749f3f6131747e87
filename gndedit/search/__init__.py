"""Finding records by name or number."""
