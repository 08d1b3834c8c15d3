"""Runs many trials in several processes, and prints the failures and what fired."""

import argparse
import faulthandler
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import combinations

from tester.instruments import TECHNIQUES
from tester.running import Tally, run_seeds
from tester.trials import GOALS

_BATCH = 250


def main():
    parser = argparse.ArgumentParser("scripts/random-test", description=__doc__)
    parser.add_argument("--trials", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed; with --trials 1 it repeats a failure")
    parser.add_argument("--goal", choices=GOALS, help="give all trials this goal")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--no-shrinking", action="store_true")
    arguments = parser.parse_args()
    faulthandler.enable()
    seeds = range(arguments.first, arguments.first + arguments.trials)
    batches = [seeds[start : start + _BATCH] for start in range(0, len(seeds), _BATCH)]
    total = Tally(Counter(), Counter(), Counter(), [])
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for tally in pool.map(partial(run_seeds, goal=arguments.goal, shrinking=not arguments.no_shrinking), batches):
            total = total.joined(tally)
            print(*tally.failures, dict(total.outcomes), sep="\n", flush=True)
    for name in sorted(TECHNIQUES, key=total.fired.__getitem__):
        print(f"{name:20}{total.fired[name]:8,}")
    pairs = list(combinations(sorted(TECHNIQUES), 2))
    print(f"{sum(pair in total.pairs for pair in pairs)} of {len(pairs)} pairs of techniques fired together.")
    sys.exit(bool(total.failures))


main()
