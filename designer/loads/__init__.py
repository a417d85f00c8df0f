"""Loads from files: records and counted spectra, made into a few `Load` values."""
