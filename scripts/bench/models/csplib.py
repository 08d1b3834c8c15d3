"""The CSPLib examples of CPMpy 1.0.0, mostly above their default sizes, for `compare_cpmpy.py --file`.

The variable CSPLIB_EXAMPLES names the folder `examples/csplib` of a checkout of CPMpy. An example's own symmetry
breaking comes last in its function, after a comment that says so, and is taken for the breaking by hand.
"""

import json
import os
import re
from functools import partial
from pathlib import Path
from typing import Any

_BREAKING = re.compile(r"\n    # (?:break symmetry|[sS]ymmetry breaking|SBSA).*")


def load(number: int, function: str, *arguments: int | str) -> tuple[Any, list[Any]]:
    """The model without its breaking, and that breaking. A text names an instance in the example's JSON file."""
    files = Path(os.environ["CSPLIB_EXAMPLES"]).glob(f"prob{number:03}*.py")
    (file,) = (each for each in files if "convert" not in each.name)
    starts: list[int] = []
    names: dict[str, Any] = {"__name__": "example", "__file__": str(file), "starts": starts, "print": lambda *_: None}
    exec(_BREAKING.sub("\n    starts.append(len(model.constraints))", file.read_text(), count=1), names)
    if arguments and isinstance(arguments[0], str):
        instances = json.loads(file.with_suffix(".json").read_text())
        model = names[function](**names["_get_instance"](instances, arguments[0]))[0]
    else:
        model = names[function](*(arguments or names.get("get_data", tuple)()))[0]
    start = starts[0] if starts else len(model.constraints)
    model.constraints, by_hand = model.constraints[:start], model.constraints[start:]
    return model, by_hand


MODELS = {
    example[1]: partial(load, *example)
    for example in [
        (1, "car_sequence", "Problem 60-04"),
        (2, "template_design", "catfood2"),
        (5, "auto_correlation", 16),
        (6, "golomb", 8),
        (7, "all_interval", 20),
        (8, "vessel_loading", "easy"),
        (9, "perfect_squares", "problem2"),
        (10, "social_golfers", 5, 5, 3),
        (11, "basketball_schedule"),
        (13, "progressive_party", "lan01"),
        (15, "shur_lemma", 40, 4),
        (19, "magic_sequence", 40),
        (24, "langford", 16),
        (26, "sport_scheduling", 8),
        (28, "bibd", 13, 26, 6, 3, 1),
        (33, "word_design", 16),
        (44, "steiner", 13),
        (49, "number_partitioning", 24),
        (50, "diamond_free", 12),
        (53, "gracefull_graphs"),
        (54, "n_queens", 60),
        (76, "costas_array", 12),
        (84, "hadmard_matrix", 13),
    ]
}
