"""Removal on request: a value leaves a record and every copy of it in the store."""
