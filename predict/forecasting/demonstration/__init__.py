"""Reliability demonstration tests: their plans, their risks and their decisions."""
