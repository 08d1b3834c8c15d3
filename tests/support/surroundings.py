"""Python processes with broken libraries, or with signals that their parent has ignored."""

import os
import signal
import subprocess
import sys

from support.command import PATIENCE

_DIE = "import os, resource, signal\nresource.setrlimit(resource.RLIMIT_CORE, (0, 0))\n"
#: The source of a module that fails in each way, and the words that name the cause.
FAULTS = {
    "import": ("raise ImportError('no such symbol')", "no such symbol"),
    "crash": (f"{_DIE}def Graph(*_, **__): os.kill(os.getpid(), signal.SIGILL)", signal.strsignal(signal.SIGILL)),
    "exit": ("import os\ndef Graph(*_, **__): os._exit(0)", "exit status 0"),
    "memory": ("def Graph(*_, **__): raise MemoryError", "out of memory"),
}


def broken(folder, **faults):
    """The variables of an environment in which each module has its fault."""
    (folder / "mocks").mkdir()
    for module, fault in faults.items():
        (folder / "mocks" / f"{module}.py").write_text(FAULTS[fault][0])
    return {"PYTHONPATH": os.pathsep.join([str(folder / "mocks"), *map(os.path.abspath, sys.path)])}


def python(*words, stdin="", env=(), ignored=(), **options):
    """Run Python with further variables, and with some signals ignored."""
    return subprocess.run(
        [sys.executable, *map(str, words)],
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options},
        input=stdin,
        text=True,
        timeout=PATIENCE,
        env=os.environ | dict(env),
        preexec_fn=lambda: [signal.signal(number, signal.SIG_IGN) for number in ignored],
    )


def ring(size):
    """Clauses whose symmetries are the rotations, which only an engine finds."""
    at = [*range(1, size + 1)] * 2
    return [clause for i in range(size) for clause in ([at[i], at[i + 1], -at[i + 3]], [-at[i], -at[i + 1]])]
