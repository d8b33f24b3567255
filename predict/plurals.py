"""A number with its noun, as every message and report writes it."""


def count(number: float, noun: str, plural: str = "") -> str:
    """Such as "1 failure" or "3 failures". Give `plural` where an "s" does not make it."""
    return f"{number:,.10g} {noun if number == 1 else plural or noun + 's'}"
