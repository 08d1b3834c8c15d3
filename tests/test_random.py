"""About a minute of the random tester, which draws problems, goals and options together."""

from tester import running
from tester.instruments import TECHNIQUES
from tester.trials import draw_trial

from symbreak.native.problems import Cnf

#: The rarest techniques fire in about one trial of a thousand.
SEEDS = range(2_500)


def test_every_trial_agrees_with_enumeration_and_every_technique_fires():
    tally = running.run_seeds(SEEDS)
    assert not tally.failures, "\n".join(tally.failures)
    assert [name for name in TECHNIQUES if not tally.fired[name]] == []
    assert tally.outcomes["refused"] < len(SEEDS) / 20


def test_a_failure_is_found_and_shrunk(monkeypatch, tmp_path):
    monkeypatch.setattr("symbreak.prepare.pipeline.added_clauses", lambda *_: Cnf([[]]))
    trials = (draw_trial(seed, "break") for seed in SEEDS)
    trial = next(each for each in trials if len(each.spec.rows) > 5 and checks_fail(each, tmp_path))
    small = running.shrunk(trial, running.cause(running.attempt(trial, tmp_path)), tmp_path)
    assert (small.spec.rows, small.knobs, small.seed) == ((), (), 0)


def checks_fail(trial, folder):
    return "every best model is lost" in running.attempt(trial, folder)
