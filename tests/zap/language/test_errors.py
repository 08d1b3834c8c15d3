"""Every message of the language, with its place."""

import pytest

from symbreak.errors import InputError
from zapsolver.language import theory
from zapsolver.language.theory import parse_zap

DECLARATIONS = "SORT s 3 ; SORT t 2 ; PREDICATE p(s) ; PREDICATE r(s t) ; GROUP G < ((a b)) > ;\n"


def words(template, count):
    return " ".join(template.format(i) for i in range(count))


# A caret stands before the word that the message must point at.
CASES = [
    ("a ^& b ;", "unexpected character '&'"),
    ("a ^\u2212b ;", "unexpected character '\u2212' (U+2212)"),
    ("^# note", "unexpected character '#'; comments start with //"),
    ("a b ^%3= 1 ;", "unexpected character '%'; the parity operator is %2="),
    ("a // b^\0 ;", "this is not UTF-8 or UTF-16 text"),
    ("^2nd ;", "a name cannot start with a digit"),
    (f"^{'a' * 101} ;", "a name or a number may have at most 100 characters"),
    (f"a >= ^{'9' * 5000} ;", "a name or a number may have at most 100 characters"),
    ("a ^b", "expected a literal, a comparison, GROUP or ';' after this, but the text ends"),
    ("a ; ^;", "expected a declaration or an axiom, but found ';'"),
    ("^1 2 ;", "expected a declaration or an axiom, but found '1'; atoms are names, such as x1"),
    ("SORT u 2 ^SORT v 2 ;", "expected ';', but found 'SORT'"),
    ("SORT u ^v ;", "expected a number, but found 'v'"),
    ("sort u ^2 ;", "expected a literal, a comparison, GROUP or ';', but found '2'; write SORT in capitals"),
    ("forall^(x) p[x] ;", "expected a literal, a comparison, GROUP or ';', but found '('; write FORALL in capitals"),
    ("p[1 ^;", "expected a name or a number or ']', but found ';'"),
    ("a >= ^;", "expected a number, but found ';'"),
    ("GROUP H < (^a b) > ;", "expected '(' or ')', but found 'a'"),
    ("SORT ^s 2 ;", "the sort s is declared twice"),
    ("SORT u ^0 ;", "a sort has 1 to 10,000,000 members, not 0"),
    ("SORT u ^10000001 ;", "a sort has 1 to 10,000,000 members, not 10,000,001"),
    ("PREDICATE ^p(t) ;", "the predicate p is declared twice"),
    ("PREDICATE q(s ^u) ;", "unknown sort u"),
    ("PREDICATE ^q(t t t t t t t t t) ;", "q has 9 arguments; the limit is 8"),
    ("SORT u 4000 ; PREDICATE ^q(u u) ;", "with q there are 16,000,009 atoms; the limit is 10,000,000"),
    ("-^q[1] ;", "unknown predicate q"),
    ("^r[1] ;", "r has arity 2, but r[1] has arity 1"),
    ("^p ;", "p has arity 1, but p has arity 0"),
    ("r[3 ^3] ;", "index 3 is out of range: the sort t has the members 1 to 2"),
    ("FORALL(x) r[x ^0] ;", "index 0 is out of range: the sort t has the members 1 to 2"),
    ("p[^x] ;", "no quantifier binds the variable x"),
    ("FORALL(x) r[x ^y] ;", "no quantifier binds the variable y"),
    ("FORALL(x) r[x ^x] ;", "the variable x has the sort t here, but s before"),
    ("FORALL(x ^y) p[x] ;", "the variable y is in no literal, so it has no sort"),
    ("FORALL(x) EXISTS(^x) p[x] ;", "the variable x is quantified twice"),
    ("FORALL(x) p[x] ^x ;", "x is a variable here, and can only be an argument"),
    ("EXISTS(x) ^FORALL(y) r[x y] ;", "FORALL inside EXISTS is not a clause; name the inner part with a predicate"),
    (f"FORALL({words('x{}', 32)} ^y) p[y] ;", "an axiom may quantify at most 32 variables"),
    (f"^FORALL(x) {words('p[x]', 201)} ;", "a quantified axiom may have at most 200 literals"),
    (
        f"SORT u 20 ; PREDICATE q(u) ; ^FORALL({words('x{}', 20)}) {words('q[x{}]', 20)} ;",
        "the variables have more than 20,000 patterns of equality",
    ),
    (
        "SORT u 10001 ; PREDICATE q(u) ; ^FORALL(x) p[x] ;",
        "the sort u has 10,001 members; with quantifiers, the limit is 10,000",
    ),
    (
        "SORT u 3000 ; PREDICATE q(u u) ; ^EXISTS(x y) q[x y] ;",
        "the quantifiers up to here expand to 9,000,000 literals; the limit is 5,000,000",
    ),
    (
        "SORT u 400 ; PREDICATE q(u u) ; ^FORALL(x y) q[x y] a %2= 1 ;",
        "this constraint has 160,000 bindings; the limit is 100,000",
    ),
    (
        "SORT u 101 ; PREDICATE q(u u) ; ^EXISTS(x y) q[x y] = 1 ;",
        "the constraint has 10,201 literals; the limit is 10,000",
    ),
    ("^a b a >= 2 ;", "a cardinality constraint cannot count a literal twice"),
    (
        "^FORALL(x y) p[x] p[y] <= 1 ;",
        "a cardinality constraint cannot count a literal twice; NOTEQ leaves out the bindings that make atoms equal",
    ),
    ("GROUP ^G < > ;", "the group G is defined twice"),
    ("a GROUP G ^H ;", "unknown group H"),
    ("a b >= 1 GROUP ^G ;", "only a clause without quantifiers and without a comparison can name a GROUP"),
    ("FORALL(x) p[x] GROUP ^G ;", "only a clause without quantifiers and without a comparison can name a GROUP"),
    ("GROUP H < ((a b) (^b c)) > ;", "this generator is no permutation: b appears twice in it"),
    (
        "GROUP H < ((a b) (-^a c)) > ;",
        "this generator does not respect negation: -a goes to c, but a does not go to -c",
    ),
]


@pytest.mark.parametrize(("marked", "cause"), CASES, ids=[cause[:40] for _, cause in CASES])
def test_message(marked, cause):
    with pytest.raises(InputError) as caught:
        parse_zap(DECLARATIONS + marked.replace("^", ""))
    assert str(caught.value) == f"line 2, column {marked.index('^') + 1}: {cause}"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_lines_are_counted_with_any_ending(end):
    with pytest.raises(InputError, match=r"^line 3, column 2: unknown predicate q$"):
        parse_zap(f"a ; // note{end}{end} q[1] ;")


def test_a_text_without_statements():
    with pytest.raises(InputError, match="the input is empty"):
        parse_zap("// nothing\n")


def test_a_text_that_is_too_long(monkeypatch):
    monkeypatch.setattr(theory, "MAX_TEXT", 4)
    with pytest.raises(InputError, match="the text has 5 characters; the limit is 4"):
        parse_zap("a b ;")


def test_bytes_are_no_text():
    with pytest.raises(TypeError, match="must be a str, not bytes"):
        parse_zap(b"a ;")
