"""The sizes past which ZAP refuses a problem."""

#: The highest variable number in the Python API, and the most atoms of a problem in the ZAP language.
MAX_VARIABLES = 10_000_000
#: The most members of a sort, and the most literals of a cardinality or parity constraint.
MAX_DEGREE = 10_000
#: The most arguments of a predicate.
MAX_ARITY = 8
