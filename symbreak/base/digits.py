"""Group orders and counts as text. They can have millions of digits, where `str` refuses more than 4,300."""

from functools import cache

_DIRECT_BITS = 4096


def decimal_digits(number: int) -> str:
    """All digits of a natural number."""
    if number.bit_length() <= _DIRECT_BITS // 2:  # under the least limit that `str` can be given
        return str(number)
    import decimal

    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)

    @cache
    def power_of_two(exponent: int) -> decimal.Decimal:
        return exact.power(2, exponent)

    # Direct conversion takes quadratic time; halving leaves the work to decimal's fast multiplication.
    def convert(part: int, bits: int) -> decimal.Decimal:
        if bits <= _DIRECT_BITS:
            return decimal.Decimal(part)
        half = bits // 2
        high, low = part >> half, part & ((1 << half) - 1)
        return exact.fma(convert(high, bits - half), power_of_two(half), convert(low, half))

    return str(convert(number, number.bit_length()))


class _Long(int):
    """An int that prints whatever its length."""

    def __repr__(self) -> str:
        return decimal_digits(int(self))


def printable(number: int) -> int:
    """The same natural number, as a subclass of int if `print` might refuse it."""
    return number if number.bit_length() <= _DIRECT_BITS // 2 else _Long(number)
