"""A browser editor for person records of the GND."""
