"""The sizes past which a text is refused. Those that the solver shares are in `zapsolver.limits`."""

#: The most bytes of a file, after unpacking, and the most characters of a text.
MAX_TEXT = 32 * 2**20
#: The most characters of a name or a number.
MAX_WORD = 100
#: The most variables that one axiom quantifies, and the most literals that are written in such an axiom.
MAX_QUANTIFIED = 32
MAX_QUANTIFIED_LITERALS = 200
#: The most patterns of equal variables that are tried for one axiom, partial ones included.
MAX_PATTERNS = 20_000
#: The most bindings of an axiom that needs a constraint for each.
MAX_BINDINGS = 100_000
#: The most literals that the quantifiers of a text expand to.
MAX_EXPANSION = 5_000_000
#: The size of the largest ground form.
MAX_GROUND_CLAUSES = 5_000_000
MAX_GROUND_LITERALS = 25_000_000
