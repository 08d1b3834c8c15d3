"""How a file states its problem, so that the output and the model can be written in the same terms."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from symbreak.files.comments import from_opb
from symbreak.native.problems import Labels, Names

if TYPE_CHECKING:
    from symbreak.files.aspif import Program
else:
    Program = object  # Most runs never load that module.

Format = Literal["DIMACS", "KNF", "cnf+", "WCNF", "wcnf+", "iCNF", "OPB", "aspif"]


class Layout(NamedTuple):
    """All that is kept of a file besides its problem."""

    format: Format = "DIMACS"
    #: The comment lines before the first row, and all with a meaning, ready to be written back.
    comments: bytes = b""
    has_header: bool = True
    #: Whether an OPB header has `#equal=` and `intsize=`.
    has_sizes: bool = False
    #: The weight of a hard clause, if a `p wcnf` header has one.
    top: int | None = None
    names: Names = Names()
    #: So many of the problem's highest variables stand for products, and are not the file's own.
    products: int = 0
    #: The header's count of variables.
    declared: int = 0
    clause_labels: Labels = Labels()
    sum_labels: Labels = Labels()
    #: For aspif, where the problem is the program's completion.
    program: Program | None = None

    def is_wcnf(self) -> bool:
        """Whether each line starts with a weight or with `h`."""
        return self.format in ("WCNF", "wcnf+")

    def opb_names(self, variables: int) -> Iterator[str]:
        """The names of the file's own variables, in order, for a problem of so many."""
        others = self.names.others
        for number in range(1, variables - self.products - len(others) + 1):
            yield f"x{number}"
        yield from (name.decode(errors="surrogateescape") for name in others)

    def dimacs_comments(self) -> bytes:
        """The comments as those of a DIMACS file, and a line such as `c 7 rain` for each variable with a name."""
        if self.format != "OPB":
            return self.comments
        return from_opb(self.comments) + self.legend()

    def legend(self) -> bytes:
        """Those lines alone."""
        return b"".join(b"c %d %s\n" % each for each in enumerate(self.names.others, self.names.first))
