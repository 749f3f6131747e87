"""Users, roles and levels."""
