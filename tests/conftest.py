"""Settings for all tests. This folder goes on the path, so tests at any depth can import `support`."""

import gc
import os
import signal
import sys
from pathlib import Path

from hypothesis import HealthCheck, settings

sys.path.insert(0, str(Path(__file__).parent))
# NumPy's library would otherwise stop its threads at each fork, and start them again.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

_UNTIMED = settings(deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow])
settings.register_profile("quick", _UNTIMED, derandomize=True, max_examples=40)
settings.register_profile("thorough", _UNTIMED, derandomize=False, max_examples=1000, print_blob=True)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

# A background job or nohup starts with these ignored. The commands would inherit that and respect it, and the tests
# that interrupt them would wait for ever.
for number, handler in (signal.SIGINT, signal.default_int_handler), (signal.SIGHUP, signal.SIG_DFL):
    if signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, handler)


def pytest_collection_finish():
    """Keep the collector off all that has been imported, which it would visit again and again."""
    gc.freeze()
