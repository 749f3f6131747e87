"""The code tables in the database."""
