"""The editors' work: flagged records."""
