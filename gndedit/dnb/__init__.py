"""The DNB’s SRU and OAI-PMH services."""
