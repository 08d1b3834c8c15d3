"""Whatever ends a run early, what it has found is delivered, and nothing is lost."""

import random
import re
import signal
import subprocess
import sys

import psutil
import pytest
from support.command import COMMAND, PATIENCE, symbreak
from support.families import pigeonhole

from symbreak import Constraints, enumerate_models, solve
from symbreak.search.coordinator import Coordinator
from symbreak.search.strategies.leaders import LeaderSearch

_RANDOM = random.Random(1)
#: A largest cut, for which models come at once and the proof takes very long.
EDGES = [_RANDOM.sample(range(1, 151), 2) for _ in range(1500)]
CUT = [(1, [sign * u, sign * v]) for u, v in EDGES for sign in (1, -1)]


def check_answer(output):
    """The last `o` line is the cost of the model."""
    *costs, status, values = output.splitlines()
    true = {v if bit == "1" else -v for v, bit in enumerate(values.removeprefix("v "), start=1)}
    assert (status, costs[-1]) == ("s SATISFIABLE", f"o {sum(true.isdisjoint(clause) for _, clause in CUT)}")


def optimise_until(tmp_path, end, *words):
    """Call `end` with the process once it has a model, and return its status, its output and its messages."""
    (tmp_path / "in.wcnf").write_text("".join(f"1 {u} {v} 0\n" for _, (u, v) in CUT))
    command = [*COMMAND, tmp_path / "in.wcnf", "--solve", "--quiet", *words]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0) as process:
        try:
            first = process.stdout.readline()
            end(process)
            rest, messages = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
    return process.returncode, (first + rest).decode(), messages.decode()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_gives_the_best_model_even_if_it_comes_twice(tmp_path, number):
    status, output, messages = optimise_until(tmp_path, lambda process: [process.send_signal(number) for _ in "12"])
    assert status == 128 + number
    assert re.fullmatch(r"warning: a signal stopped the run in the phase '\w+'\n", messages)
    check_answer(output)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_killed_solver_leaves_the_best_model_and_a_warning(tmp_path, jobs):
    def kill_children(process):
        while process.poll() is None:
            try:
                for child in psutil.Process(process.pid).children():
                    child.kill()
                process.wait(0.05)
            except (psutil.NoSuchProcess, subprocess.TimeoutExpired):
                continue

    status, output, messages = optimise_until(tmp_path, kill_children, "--jobs", jobs)
    assert (status, "warning:" in messages, "lack of memory" in messages) == (10, True, True)
    check_answer(output)


def test_ctrl_c_in_the_api_carries_the_best_model(monkeypatch):
    take = Coordinator._take

    def take_and_interrupt(*given):
        take(*given)
        raise KeyboardInterrupt

    monkeypatch.setattr(Coordinator, "_take", take_and_interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(Constraints(soft=CUT))
    answer = caught.value.answer
    assert answer.cost == sum(set(answer.model).isdisjoint(clause) for _, clause in CUT)


def test_a_listing_that_finds_nothing_leaves_the_old_one(tmp_path):
    (tmp_path / "out").write_text("v 1 2 0\n")
    result = symbreak("-", tmp_path / "out", "--enumerate", "--time-limit", 0, stdin="p cnf 2 1\n1 2 0\n")
    assert ((tmp_path / "out").read_text(), "left as it was" in result.stderr) == ("v 1 2 0\n", True)


@pytest.mark.parametrize("project", [None, [1, 2]])
def test_a_listed_model_is_checked(monkeypatch, project):
    monkeypatch.setattr(
        LeaderSearch, "search", lambda own, *_: own._tally.add([-1, -2, -3][: len(project or "123")], 1)
    )
    with pytest.raises(ChildProcessError, match="a listed model"):
        list(enumerate_models([[1, 2, 3], [1, 2, -3], [-1, -2, 3]], project=project))


def run_python(text):
    return subprocess.run([sys.executable, "-c", text], capture_output=True, text=True, timeout=PATIENCE)


def test_a_child_waits_for_the_import_of_another_thread(tmp_path):
    (tmp_path / "site-packages").mkdir()
    (tmp_path / "site-packages/slow.py").write_text(
        "import __main__, time\n__main__.begun.set()\ntime.sleep(0.3)\nanswer = 7\n"
    )
    result = run_python(f"""
import sys, threading
from symbreak.base.child import in_child
sys.path.append({str(tmp_path / "site-packages")!r})
begun = threading.Event()
threading.Thread(target=__import__, args=["slow"]).start()
begun.wait()
print(in_child(lambda _: __import__("slow").answer, 20))
""")
    assert (result.stdout, result.stderr) == ("7\n", "")


def test_first_calls_from_many_threads_all_end():
    result = run_python(f"""
import symbreak
from concurrent.futures import ThreadPoolExecutor
holes = {pigeonhole(3, 3)}
sums = symbreak.Constraints(linear=[([(2, 1), (3, 2), (4, 3)], "<=", 5)], minimise=[(-1, 1), (-1, 2), (-1, 3)])
calls = [lambda: symbreak.solve(sums).cost, lambda: symbreak.count_models(holes).models] * 3
print(list(ThreadPoolExecutor(6).map(lambda call: call(), calls)))
""")
    assert result.stdout == f"{[-2, 6] * 3}\n", result.stderr


def test_a_kernel_hears_signals():
    result = run_python("""
import signal
from symbreak.native.symmetry import Budget, Permutation, echelon_form
signal.signal(signal.SIGALRM, signal.default_int_handler)
chain = [Permutation([(0, 1), (2 * v, 2 * v + 1)]) for v in range(1, 60_000)]
budget = Budget(10**15, 1e6)
signal.setitimer(signal.ITIMER_REAL, 0.1)
try:
    echelon_form(chain, list(range(0, 120_000, 2)), budget)
except KeyboardInterrupt:
    print(10**15 - budget.left < 60_000**2)
""")
    assert result.stdout == "True\n", result.stderr
