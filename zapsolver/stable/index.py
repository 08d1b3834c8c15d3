"""Cubes, and an index that compares one cube with many at once."""

from collections.abc import Iterable

#: The literals that are true at every point of the cube.
Cube = frozenset[int]


def lowest(members: int) -> int:
    """The least number in a bit set that is not empty."""
    return (members & -members).bit_length() - 1


class CubeIndex:
    """Cubes, numbered as they come. A set of members is an int with a bit for each number."""

    def __init__(self, variables: int, cubes: Iterable[Cube] = ()) -> None:
        self.cubes: list[Cube] = []
        #: The members that have not been removed.
        self.present = 0
        #: The members that have each literal. Negative literals index from the end.
        self.having = [0] * (2 * variables + 1)
        self._variables = frozenset(range(1, variables + 1))
        for cube in cubes:
            self.add(cube)

    def add(self, cube: Cube) -> int:
        """Make the cube a member, and return its number."""
        bit = 1 << len(self.cubes)
        for literal in cube:
            self.having[literal] |= bit
        self.present |= bit
        self.cubes.append(cube)
        return len(self.cubes) - 1

    def remove(self, number: int) -> None:
        """Leave a member out of all later answers."""
        self.present &= ~(1 << number)

    def inside(self, cube: Cube) -> int:
        """The members that are subsets of the cube."""
        members = self.present
        for literal in cube:
            members &= self.having[literal]
        return members

    def meeting(self, cube: Cube) -> int:
        """The members that share a point with the cube."""
        apart = 0
        for literal in cube:
            apart |= self.having[-literal]
        return self.present & ~apart

    def nearest(self, cube: Cube) -> Cube | None:
        """The first member that contains the cube, or else would after one split, after two, or after more.

        None if the cube meets no member.
        """
        meeting = self.meeting(cube)
        if not meeting:
            return None
        one = two = three = 0  # the members with at least so many literals that the cube lacks
        for variable in self._variables.difference(map(abs, cube)):
            if lacking := (self.having[variable] | self.having[-variable]) & meeting:
                three |= two & lacking
                two |= one & lacking
                one |= lacking
        return self.cubes[lowest(meeting ^ one or meeting ^ two or meeting ^ three or meeting)]

    def covers(self, cube: Cube, branchings: float) -> bool:
        """Whether so many branchings show that the cube lies in the union of the members."""
        parts = [cube]
        while parts:
            part = parts.pop()
            member = self.nearest(part)
            if member is None:
                return False
            if lacking := member - part:
                if branchings < 1:
                    return False
                branchings -= 1
                literal = min(lacking)
                parts += [part | {literal}, part | {-literal}]
        return True
