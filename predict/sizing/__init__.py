"""Measuring software that exists: its source lines, or its installed size."""
