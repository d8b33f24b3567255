"""Software reliability from proposal to field."""

__version__ = "0.1.0"
