"""Bytes to `Record` and back, one module a format."""
