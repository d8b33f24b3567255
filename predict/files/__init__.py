"""Bytes to values, and values to files."""
