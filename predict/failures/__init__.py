"""Failure data, and all that reads it."""
