"""`zap solve --proof` and `zap check`, with files as users have them."""

import ast
import gzip
from pathlib import Path

import pytest
from support.command import dimacs
from support.families import pigeonhole
from support.zap_language import pigeons_with_quantifiers, zap
from support.zap_solving import counted_pigeons

import zapsolver.refutation
from zapsolver.refutation import chain, encodings, reading
from zapsolver.solver import sums

DIMACS = dimacs(pigeonhole(4, 3))
#: Revealing finds the counts behind the clauses, but a refutation derives them only in a file of nothing but clauses.
WEIGHTED = dimacs([*counted_pigeons(7, 6), [1, 2, 3]]).replace("\n1 2 3 0", "\nx1 2 3 0")
WEIGHTS = [1000 + 37 * i * i for i in range(14)]
TERMS = " ".join(f"+{weight} x{i}" for i, weight in enumerate(WEIGHTS, 1))
HEAVY = f"{TERMS} >= {sum(WEIGHTS) // 2} ;\n{TERMS} <= {sum(WEIGHTS) // 2 - 1} ;\n"
UNSATISFIABLE = {
    "dimacs": DIMACS,
    "language": pigeons_with_quantifiers(4, 3),
    "ground language": "a b c = 2 ; a b %2= 0 ; c ;",
    "opb": "+1 x1 +1 x2 +1 x3 >= 2 ;\n+2 x1 +2 x2 +3 x3 <= 3 ;\n",
    "xor": "p cnf 4 3\nx1 2 3 0\nx2 3 4 0\nx1 4 0\n",
    "empty clause": "p cnf 0 1\n0\n",
    "impossible count": "a > 1 ; b != 0 ;",
    "heavy sums": HEAVY,
}


@pytest.fixture
def prove(tmp_path):
    def run(text, *flags, name="proof"):
        (source := tmp_path / "input").write_text(text)
        return zap("solve", source, "--proof", tmp_path / name, "--time-limit=60", *flags), source, tmp_path / name

    return run


@pytest.mark.parametrize("name", UNSATISFIABLE)
def test_each_kind_of_file_is_certified(prove, name):
    solving, source, proof = prove(UNSATISFIABLE[name])
    checking = zap("check", source, proof)
    assert (solving.returncode, checking.returncode, checking.stdout) == (20, 0, "s VERIFIED\n")
    assert "1 input" in checking.stderr or " inputs, " in checking.stderr


def test_the_summary_says_what_was_left_out(prove):
    assert "revealing, which a proof cannot certify" in prove(WEIGHTED)[0].stderr
    assert "left out" not in prove(DIMACS)[0].stderr
    assert "the encoding of heavy sums" in prove(HEAVY)[0].stderr
    assert "left out" not in prove(WEIGHTED, "--as-written")[0].stderr
    assert "left out" not in prove(UNSATISFIABLE["language"])[0].stderr


def test_sums_with_too_many_clauses_are_refused(prove, monkeypatch):
    monkeypatch.setattr(sums, "MOST_CERTIFIED_COVERS", 300)
    solving, source, proof = prove(HEAVY)
    assert (solving.returncode, proof.exists()) == (1, False)
    assert solving.stderr.startswith(f"error: {source}: --proof takes sums of many weights as at most 300 clauses")


def test_a_model_leaves_no_proof(prove):
    solving, _, proof = prove("a b ;")
    assert (solving.returncode, proof.exists()) == (10, False)
    assert "none, since nothing was refuted" in solving.stderr


def test_the_proof_takes_the_place_of_no_other_file(prove):
    solving, source, _ = prove(DIMACS, name="input")
    assert (solving.returncode, source.read_text()) == (2, DIMACS)
    assert zap("solve", source, "--proof", "-").returncode == 2


def test_compressed_and_resaved_refutations(prove):
    _, source, proof = prove(DIMACS, name="proof.gz")
    text = gzip.decompress(proof.read_bytes()).decode()
    assert zap("check", source, proof).returncode == 0
    assert zap("check", source, "-", stdin=text).returncode == 0
    for encoding in "utf-8-sig", "utf-16":
        for end in "\r\n", "\r", " \n\n":
            proof.write_bytes((end + text.replace("\n", end).replace(" ", "\t")).encode(encoding))
            assert zap("check", source, proof).returncode == 0


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("", "the last step does not yield the empty clause"),
        ("flips|input 1 : 1 2", "the last step does not yield the empty clause"),
        ("12", "line 2: the line does not start with a keyword"),
        ("lemma 1", "line 2: unknown keyword lemma"),
        ("flips 1_0", "only colons and integers of at most 10 digits"),
        ("flips 1-", "only colons and integers of at most 10 digits"),
        ("flips 12345678901", "only colons and integers of at most 10 digits"),
        ("flips 3", "3 is not a literal of the formula's 2 variables"),
        ("flips 1 -1", "a variable stands twice"),
        ("symmetric 1 2 : 2", "a variable stands twice"),
        ("permutation 1", "pairs of a literal and its image"),
        ("permutation 1 2", "the images are not the literals that are moved"),
        ("count 1 : 1 2", "a count must come after the helpers"),
        ("helpers|helpers", "the helpers are listed twice"),
        ("helpers|count 3 : 1 2", "one number from 1 to the number of its literals"),
        ("helpers|count 2 : 1 2", "the count is not seen to follow"),
        ("helpers 2|flips|input 1 : 1", "the file does not state this clause"),
        ("generated 1", "1 is not the number of an earlier permutation"),
        ("table 2 : 0", "each predicate needs its arguments and its entries"),
        ("table 2 : 0 : 1 2|product 1 : 0", "each point of the table needs a class"),
        ("table 1 1|product 1 : 0 0", "a class has points of two sorts"),
        ("flips|input 1", "a line with input has 2 parts between colons, not 1"),
        ("flips|input : 1", "the number of one group must follow the keyword"),
        ("flips|input 1 : 1", "line 3: the file does not state this clause with all its instances"),
        ("flips 1|input 1 : 1 2", "the file does not state this clause with all its instances"),
        ("flips|input 1 : 1 2|instance 1 : 1", "no element of the group negates just these variables"),
        ("symmetric 1 2|input 1 : 1 2|instance 1 : 1 -2", "the witness is not an instance of the clause"),
        ("permutation 1 -1|generated|input 1 : 1 2|instance 1 : 1", "permutation 1 is not in the group"),
        ("generated|input 1 : 1 2|instance 1 :", "the witness is not the number of an earlier permutation"),
        ("table 2 : 0 : 1 2|product 1 : 0 0|input 1 : 1 2|instance 1 : 0", "not pairs of points"),
        ("table 2 : 0 : 1 2|product 1 : 0 0|input 1 : 1 2|instance 1 : 0 1", "two points of the clause to one"),
        ("table 2 : 0 : 1 2|product 1 : 0 1|input 1 : 1 2|instance 1 : 0 1 1 0", "a point out of its class"),
        ("flips|input 1 : 1 2|resolvent 1 : : 1", "does not follow from its premises"),
        ("flips|resolvent 1 : : 1", "1 is not the number of an earlier step"),
        ("flips|flips 1|input 1 : 1 2|resolvent 2 : 1 2 : 1", "does not take the premises to their instances"),
    ],
)
def test_each_fault_is_named(tmp_path, lines, cause):
    (proof := tmp_path / "proof").write_text("zap-refutation 1\n" + lines.replace("|", "\n"))
    result = zap("check", "-", proof, stdin="p cnf 2 1\n1 2 0\n")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith(f"error: {proof}: ")
    assert cause in result.stderr


def test_versions_and_limits(tmp_path, monkeypatch):
    def cause(text, formula="a b ;"):
        (proof := tmp_path / "proof").write_text(text)
        result = zap("check", "-", proof, stdin=formula)
        assert result.returncode == 1
        return result.stderr

    assert "the version is '2'; this release reads version 1" in cause("zap-refutation 2\n")
    assert "the certificate is empty" in cause("")
    assert "this is not a refutation" in cause("zap-refutations 1\n")
    many = "SORT s 100 ; PREDICATE p(s s) ; FORALL(a b c d) p[a b] p[c d] ;"
    assert "have 200,000,000 literals; the limit is 25,000,000" in cause("zap-refutation 1\n", many)
    monkeypatch.setattr(chain, "MAX_IMAGES", 3)
    swapping = "zap-refutation 1\npermutation 1 2 2 1\ngenerated 1\ninput 1 : 1 2\ninstance 1 : 1\n"
    assert "a stabiliser chain may hold at most 3 images" in cause(swapping)
    monkeypatch.setattr(encodings, "MAX_COUNTER", 1)
    assert "may have at most 1 cells" in cause("zap-refutation 1\nhelpers\ncount 1 : 1 2\n")
    monkeypatch.setattr(reading, "MAX_LINE", 10)
    assert "a line may have at most 10 bytes" in cause(swapping)
    monkeypatch.setattr("zapsolver.command.check.MAX_BYTES", 20)
    assert "a refutation may have at most 20 bytes" in cause(swapping)


def test_the_checker_imports_nothing_of_the_search():
    files = Path(zapsolver.refutation.__file__).parent.glob("*.py")
    nodes = [node for path in files for node in ast.walk(ast.parse(path.read_text()))]
    used = {".".join(node.module.split(".")[:3]) for node in nodes if isinstance(node, ast.ImportFrom)}
    assert {name for name in used if name.startswith(("zap", "symbreak")) and ".refutation." not in name} == {
        "symbreak.errors",
        "symbreak.problem.problem",
        "zapsolver.language.axiom",
        "zapsolver.language.limits",
        "zapsolver.language.theory",
        "zapsolver.stable.checker",
    }
