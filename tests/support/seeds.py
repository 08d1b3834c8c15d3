"""Properties that are checked on many seeded examples, where Hypothesis would take most of the time itself."""

import inspect
import random

from hypothesis import settings


def seeded(count):
    """Run a test `count` times, each with another `rng`. A more thorough Hypothesis profile raises the count."""

    def decorate(test):
        def run(**arguments):
            scale = settings.default.max_examples / settings.get_profile("quick").max_examples
            # A function's repr has its address, which differs from run to run.
            named = {key: getattr(value, "__name__", value) for key, value in arguments.items()}
            for seed in range(round(count * scale)):
                try:
                    test(random.Random(f"{test.__name__} {named} {seed}"), **arguments)
                except Exception as error:
                    raise AssertionError(f"seed {seed} fails") from error

        run.__signature__ = inspect.Signature(list(inspect.signature(test).parameters.values())[1:])
        return run

    return decorate
