"""Properties that are checked on many seeded examples, where Hypothesis would take most of the time itself."""

import inspect
import random

from hypothesis import settings

#: How many examples may be drawn for each one that a test can use.
MOST_DRAWS = 30


class NotApplicable(Exception):  # noqa: N818
    """The example has nothing for this test to check, so it is not counted as a trial."""


def seeded(count):
    """Run a test on `count` examples, each from another `rng`. A more thorough Hypothesis profile raises the count."""

    def decorate(test):
        def run(**arguments):
            wanted = round(count * settings.default.max_examples / settings.get_profile("quick").max_examples)
            # A function's repr has its address, which differs from run to run.
            named = {key: getattr(value, "__name__", value) for key, value in arguments.items()}
            trials = 0
            for seed in range(MOST_DRAWS * wanted):
                try:
                    test(random.Random(f"{test.__name__} {named} {seed}"), **arguments)
                except NotApplicable:
                    continue
                except Exception as error:
                    raise AssertionError(f"seed {seed} fails") from error
                if (trials := trials + 1) == wanted:
                    break
            assert trials == wanted, "too few examples reached the assertions"

        run.__signature__ = inspect.Signature(list(inspect.signature(test).parameters.values())[1:])
        return run

    return decorate
