"""The record page and the edit page."""
