"""Counts, long numbers and times as people read them."""

from collections.abc import Iterable

from symbreak.base.clock import Clock

_MOST_DIGITS = 64


def counted(number: int, noun: str) -> str:
    """The number with its noun, in the singular or the plural."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def abbreviated(digits: str) -> str:
    """A number in full if it fits on a line, and otherwise its leading digits and its exponent."""
    if len(digits) <= _MOST_DIGITS:
        return digits
    return f"about {digits[0]}.{digits[1:5]}e{len(digits) - 1}"


def seconds_spent(clock: Clock) -> str:
    """The total, and the share of each phase."""
    phases = ", ".join(f"{name} {seconds:.2f}" for name, seconds in clock.seconds.items())
    return f"{sum(clock.seconds.values()):.2f} ({phases})"


def table(rows: Iterable[tuple[str, str]]) -> str:
    """Labels and their texts in two columns."""
    return "\n".join(f"{label:<12} {text}" for label, text in rows)
