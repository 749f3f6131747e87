"""The commands of `gndedit`."""
