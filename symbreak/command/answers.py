"""Writes what --solve, --count and --enumerate find, as the run goes."""

from contextlib import closing

from symbreak.api.run import Run
from symbreak.base.clock import Clock
from symbreak.command.inputs import Inputs
from symbreak.command.listing import Listing, status_of, work_left
from symbreak.command.terminal.answer import EXIT_STATUS, write_answer_for
from symbreak.command.terminal.exits import warn_midway
from symbreak.command.terminal.progress import Progress
from symbreak.files.writing import atomic_output


def write_events(run: Run, inputs: Inputs, clock: Clock, progress: Progress) -> int:
    """Do the run, and return the exit status. However it ends, what it has found is written."""
    request = inputs.request
    output = Listing(run, inputs, progress) if request.lists() else _Answer(run, inputs, progress)
    is_written = False
    try:
        with closing(output), closing(run.events()) as events:
            try:
                for kind, value in events:
                    if kind == "answer":
                        is_written = True
                        with clock.phase("write"):
                            output.end("the time limit")
                    else:
                        output.hear(kind, value)
            except BaseException as error:
                # Any other error of the system is that of a write, which would only fail again.
                if not is_written and (isinstance(error, ChildProcessError) or not isinstance(error, OSError)):
                    output.end("a failure" if isinstance(error, Exception) else "a signal")
                raise
    except (KeyboardInterrupt, SystemExit):
        warn_midway(f"a signal stopped the run {run.where()}")
        raise
    return EXIT_STATUS[status_of(run.counts) if request.lists() else run.answer.status]


class _Answer:
    """Standard output gets each `o` line at once. Any other output gets them with the answer."""

    def __init__(self, run: Run, inputs: Inputs, progress: Progress) -> None:
        self._run, self._inputs, self._progress = run, inputs, progress
        self._held: list[bytes] = []

    def hear(self, kind: str, value: object) -> None:
        answer = self._run.answer
        known = {"cost": answer.cost, "bound": answer.bound, "gap": answer.gap}
        figures = [f"{name} {figure}" for name, figure in known.items() if figure is not None]
        self._progress.update(", ".join([self._run.phase, *figures, *work_left(self._run)]))
        if kind == "cost":
            self._held.append(f"o {value}\n".encode())
        if kind == "cost" and self._inputs.request.target == "-":
            self._progress.erase()
            with atomic_output("-") as out:
                out.write(self._held.pop())

    def end(self, cause: str) -> None:
        """After a signal only a model is worth writing, and after a failure nothing is."""
        inputs, answer = self._inputs, self._run.answer
        if cause == "a failure" or (cause == "a signal" and answer.status == "UNKNOWN"):
            return
        self._progress.erase()
        with atomic_output(inputs.request.target) as out:
            out.writelines(self._held)
            write_answer_for(out, inputs.layout, answer.status, answer.model, inputs.problem.variables)

    def close(self) -> None:
        pass
