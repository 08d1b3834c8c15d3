"""The kernels' literals. Variables are numbered from 0 without gaps; 2v is v, and 2v + 1 is its negation."""


def variable(literal: int) -> int:
    """The variable of a literal."""
    return literal >> 1


def positive(variable: int) -> int:
    """The literal that says that the variable is true."""
    return 2 * variable


def negation(literal: int) -> int:
    """The other literal of the same variable."""
    return literal ^ 1


def is_negative(literal: int) -> bool:
    """Whether the literal says that its variable is false."""
    return bool(literal & 1)
