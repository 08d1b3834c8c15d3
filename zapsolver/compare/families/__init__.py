"""Families of formulas, as DIMACS and in the ZAP language.

>>> instance = family_named("pigeonhole").instance([3])
>>> instance.description, len(instance.cnf())
('pigeonhole: pigeons 3, holes 2', 9)
>>> instance.text("zap").splitlines()[-1]
b'NOTEQ(p q h) -in[p h] -in[q h] ;'
"""

from symbreak.errors import InputError
from zapsolver.compare.families import graphs, parity, pigeons, random_sat
from zapsolver.compare.families.family import Family, Instance

__all__ = ["FAMILIES", "Family", "Instance", "family_named"]

FAMILIES = {each.name: each for each in (*pigeons.FAMILIES, *parity.FAMILIES, *graphs.FAMILIES, *random_sat.FAMILIES)}


def family_named(name: str) -> Family:
    """Raises InputError with the families that there are, and their sizes."""
    if name not in FAMILIES:
        known = ", ".join(family.usage for family in FAMILIES.values())
        raise InputError(f"there is no family {name[:40]!r}; the families are {known}")
    return FAMILIES[name]
