"""The defaults of a comparison, and the values that its limits may take."""

DEFAULT_METHODS = "minisat,glucose,symbreak+minisat,symbreak+glucose,zap"
DEFAULT_TIME_LIMIT = 60.0
#: In MiB.
DEFAULT_MEMORY_LIMIT = 4096
_MOST = 10**9
_MOST_JOBS = 1024


def limit_fault(time_limit: float, memory_limit: int | None, jobs: int) -> tuple[str, str] | None:
    """The name of the first value that cannot be used, and what to give instead."""
    if not 0 < time_limit <= _MOST:
        return "time_limit", f"give a number of seconds above 0, up to {_MOST:,}"
    if memory_limit is not None and not 0 < memory_limit <= _MOST:
        return "memory_limit", f"give a number of MiB from 1 to {_MOST:,}"
    if not 0 < jobs <= _MOST_JOBS:
        return "jobs", f"give a number from 1 to {_MOST_JOBS:,}"
    return None
