"""The editor's pages and fragments."""
