"""Stored records: models, the one write path, history, flags and the index."""
