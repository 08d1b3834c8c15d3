"""From automorphisms of the graph, which cannot tell even from odd, to the symmetries among them.

An automorphism permutes the parity constraints and negates some. A *state* is the set of those that are negated, as
the bits of an int. The symmetries are the stabiliser of the empty state, and Schreier's lemma gives its generators.
Flips shift states, so only the classes of states modulo those shifts are visited: as a rule one or two.
"""

from collections.abc import Sequence

from symbreak.native.symmetry import Budget, Checker, Permutation

#: The work of a product, for each variable that it moves.
_COST_OF_A_MOVE = 40


def keeping_parities(
    checker: Checker, generators: Sequence[Permutation], flips: Sequence[Permutation], budget: Budget
) -> tuple[list[Permutation], int | None]:
    """Symmetries that generate, with the flips among them, all those in the group of `generators` and `flips`.

    The flips are a normal subgroup. Also returns the index of the symmetries, or None if the budget cut the list short.
    """
    shifts: dict[int, tuple[int, Permutation]] = {}  # by their highest bit

    def reduced(state: int, element: Permutation) -> tuple[int, Permutation]:
        rest = state
        while rest:
            bit = rest.bit_length() - 1
            if bit in shifts:
                state, element = state ^ shifts[bit][0], element.then(shifts[bit][1])
                budget.spend(_COST_OF_A_MOVE * len(element))
            rest = state & ((1 << bit) - 1)
        return state, element

    for flip in flips:
        shift, element = reduced(_image(0, checker.parity_moves(flip)), flip)
        if shift:
            shifts[shift.bit_length() - 1] = shift, element
        if budget.exhausted():
            return [], None

    actions = [checker.parity_moves(g) for g in generators]
    carriers, states = {0: Permutation([])}, [0]
    found: dict[tuple[tuple[int, int], ...], Permutation] = {}
    for state in states:
        for g, action in zip(generators, actions, strict=True):
            image, element = reduced(_image(state, action), carriers[state].then(g))
            budget.spend(_COST_OF_A_MOVE * (len(element) + len(action) + 10))
            if image not in carriers:
                carriers[image] = element
                states.append(image)
            elif symmetry := element.then(carriers[image].inverse()):
                found[tuple(symmetry.moves())] = symmetry
        if generators and budget.exhausted():
            return list(found.values()), None
    return list(found.values()), len(states) << len(shifts)


def _image(state: int, action: Sequence[tuple[int, int, bool]]) -> int:
    image = state & ~sum(1 << source for source, _, _ in action)
    return image | sum((state >> source & 1 ^ negated) << target for source, target, negated in action)
