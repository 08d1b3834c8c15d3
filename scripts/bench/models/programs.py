"""Symmetric logic programs in clingo's language."""

_COLOURED = "1 { colour(V, 1..k) } 1 :- vertex(V). :- edge(V, W), colour(V, C), colour(W, C)."
_PAIRS = "vertex((A, B)) :- A = 1..n, B = A + 1..n."
_GRAPH = "{ e(A, B) } :- A = 1..n, B = A + 1..n. adjacent(A, B) :- e(A, B). adjacent(B, A) :- e(A, B)."
_NO_TRIANGLE = ":- e(A, B), e(B, C), e(A, C)."
_CONNECTED = "reached(1). reached(B) :- reached(A), adjacent(A, B). :- A = 1..n, not reached(A)."
_CYCLE = """link(Y, X) :- link(X, Y). node(X) :- link(X, _). first(X) :- X = #min { Y : node(Y) }.
1 { arc(X, Y) : link(X, Y) } 1 :- node(X). 1 { arc(X, Y) : link(X, Y) } 1 :- node(Y).
reached(Y) :- first(X), arc(X, Y). reached(Y) :- reached(X), arc(X, Y). :- node(X), not reached(X)."""


def _no_clique(size: int, atom: str) -> str:
    pairs = [f"{atom}(V{a}, V{b})" for b in range(size) for a in range(b)]
    return f":- {', '.join([*pairs, 'V0 = 1..n', *(f'V{v} = V{v - 1} + 1..n' for v in range(1, size))])}."


_FAMILIES = {
    "pigeons": "1 { in(P, 1..k) } 1 :- P = 1..n. :- H = 1..k, 2 { in(P, H) }.",
    "house": """1 { cabinet(T, 1..k) } 1 :- T = 1..n. :- C = 1..k, 6 { cabinet(T, C) }.
        owner(T, T \\ 4) :- T = 1..n. holds(C, P) :- cabinet(T, C), owner(T, P). :- holds(C, P), holds(C, Q), P < Q.
        1 { room(C, 1..4) } 1 :- holds(C, _). :- R = 1..4, 5 { room(C, R) }.
        lives(P, R) :- holds(C, P), room(C, R). :- lives(P, R), lives(Q, R), P < Q.""",
    "timetable": """1 { at(C, T, 1..k) } 1 :- C = 1..n, T = 1..n.
        :- C = 1..n, S = 1..k, 2 { at(C, T, S) }. :- T = 1..n, S = 1..k, 2 { at(C, T, S) }.""",
    "golfers": """1 { plays(P, W, 1..n) } 1 :- P = 1..3 * n, W = 1..k. :- W = 1..k, G = 1..n, 4 { plays(P, W, G) }.
        meet(P, Q, W) :- plays(P, W, G), plays(Q, W, G), P < Q. :- meet(P, Q, _), 2 { meet(P, Q, W) }.""",
    "kneser": f"""{_PAIRS} {_COLOURED}
        edge((A, B), (C, D)) :- vertex((A, B)), vertex((C, D)), A < C, B != C, B != D.""",
    "queens": f"""vertex((1..n, 1..n)). {_COLOURED}
        edge((A, B), (C, D)) :- vertex((A, B)), vertex((C, D)), (A, B) < (C, D),
        (A - C) * (B - D) * (|A - C| - |B - D|) = 0.""",
    "ramsey-3-5": f"{_GRAPH} {_NO_TRIANGLE} {_no_clique(5, 'not e')}",
    "ramsey-4-4": f"{_GRAPH} {_no_clique(4, 'e')} {_no_clique(4, 'not e')}",
    "mantel": f"{_GRAPH} {_NO_TRIANGLE} #maximize {{ 1, A, B : e(A, B) }}.",
    "bins": """size(I, 34 + 17 * (I \\ 2)) :- I = 1..n. 1 { in(I, 1..k) } 1 :- I = 1..n.
        :- B = 1..k, #sum { S, I : in(I, B), size(I, S) } > 100. used(B) :- in(_, B). #minimize { 1, B : used(B) }.""",
    "rectangles": """{ x(1..n, 1..n) }. :- x(A, C), x(A, D), x(B, C), x(B, D), A < B, C < D.
        #maximize { 1, A, B : x(A, B) }.""",
    "bipartite-cycle": f"link(a(1..n), b(1..k)). {_CYCLE}",
    "cliques-cycle": f"""link(v(C, I), v(C, J)) :- C = 1..k + 1, I = 1..n, J = 1..I - 1.
        link(h(1..k), v(1..k + 1, 1..n)). {_CYCLE}""",
    "sparse-connected": f"{_GRAPH} {_CONNECTED} :- k + 1 {{ e(A, B) }}.",
    "connected-girth": f"""{_GRAPH} {_CONNECTED} {_NO_TRIANGLE} :- A = 1..n, {{ adjacent(A, B) }} k - 1.
        :- A = 1..n, B = A + 1..n, 2 #count {{ C : adjacent(A, C), adjacent(B, C) }}.""",
}
_SIZES = {
    "pigeons": [(15, 14), (40, 40)],
    "house": [(44, 11), (40, 8)],
    "timetable": [(13, 12), (15, 15)],
    "golfers": [(4, 5), (5, 6)],
    "kneser": [(11, 8)],
    "queens": [(8, 8), (7, 7)],
    "ramsey-3-5": [(14, 0), (13, 0)],
    "ramsey-4-4": [(18, 0), (17, 0)],
    "mantel": [(13, 0)],
    "bins": [(26, 18)],
    "rectangles": [(7, 0)],
    "bipartite-cycle": [(12, 13), (20, 20)],
    "cliques-cycle": [(4, 5)],
    "sparse-connected": [(14, 12)],
    "connected-girth": [(18, 4), (19, 4)],
}
PROGRAMS = {
    f"{name}-{n}" + f"-{k}" * bool(k): f"#const n = {n}. #const k = {k}.\n{_FAMILIES[name]}\n"
    for name, sizes in _SIZES.items()
    for n, k in sizes
}
