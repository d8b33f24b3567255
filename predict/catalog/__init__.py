"""Lookup tables and surveys: their format, finding them, scoring them."""
