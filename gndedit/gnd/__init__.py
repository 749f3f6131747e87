"""The GND as plain Python: records, the field table, code lists, names, dates, identifiers."""
