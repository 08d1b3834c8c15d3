"""A proof and the files that go with it. Each appears whole or not at all."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, NamedTuple, TextIO, TypeVar

from symbreak.base.child import in_child, silence
from symbreak.base.clock import Clock
from symbreak.errors import InputError
from symbreak.files.paths import output_name
from symbreak.files.writing import atomic_output, would_lose_content
from symbreak.native.problems import Cnf
from symbreak.prepare.prepared import Breaking
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.proofs.frames import prove_answer, prove_breaking
from symbreak.proofs.instance import Instance, beside
from symbreak.results import Counts

if TYPE_CHECKING:
    from symbreak.results import Answer

_T = TypeVar("_T")


class Certified(NamedTuple):
    """What a person needs to know of a proof."""

    #: The files that were written beside it, for the checker to read in the place of the input and of the output.
    input: str | None
    output: str | None
    #: The techniques whose steps could not be certified.
    left_out: list[str]


def no_proof(path: str) -> str:
    """The warning for a run without a proof. It names the files of an earlier run, which the checker still accepts."""
    copy, output = beside(path, ".opb"), beside(path, ".out.opb")
    earlier = (path, copy, output) if _is_own(copy) else (path, output)
    stale = ", ".join(output_name(each) for each in earlier if would_lose_content(each))
    warning = "the run ended before its answer had a proof, so none was written"
    return f"{warning}; stale files from an earlier run remain: {stale}" if stale else warning


def check_beside(path: str, instance: Instance) -> None:
    """Raise InputError if the input needs a copy, and a file beside the proof is not from an earlier run.

    Such a file may be the input itself, whose path a caller in Python does not give.
    """
    copy, output = beside(path, ".opb"), beside(path, ".out.opb")
    if instance.is_readable or _is_own(copy):
        return
    for each in [copy] if os.path.exists(path) else [copy, output]:
        if would_lose_content(each):
            raise InputError(f"{output_name(each)}: the proof's files would replace it; remove it or rename the proof")


def certify_answer(
    path: str, instance: Instance, answer: "Answer", options: Options, seconds: float
) -> Certified | None:
    """Write the proof of a complete answer. None, and nothing is written, for another or if the time runs out."""
    if answer.status == "UNKNOWN" or (answer.status == "SATISFIABLE" and answer.cost is not None):
        return None
    check_beside(path, instance)
    left_out = _written(path, lambda out: prove_answer(out, instance, answer, options, Clock()), seconds)
    return None if left_out is None else Certified(_input_beside(path, instance), None, left_out)


def certify_breaking(
    path: str, instance: Instance, options: Options, clock: Clock, *, has_readable_output: bool
) -> tuple[Breaking, Certified]:
    """Break, and write the proof that the output has a model, or a best one, like the input."""
    if instance.has_own_variables and (options.mode == "fix" or options.generators is not None):
        other = "the mode fix adds none" if options.mode == "fix" else "given generators do not move them"
        raise InputError(f"a proof needs new variables for soft clauses and for long parities, and {other}")
    check_beside(path, instance)
    instance = instance.with_exact_softs()

    def work(out: TextIO) -> tuple[Breaking, list[str], Clock]:
        own = Clock()
        return *prove_breaking(out, instance, options, own), own

    result = _written(path, work, float("inf"))
    assert result is not None  # There is no limit.
    breaking, left_out, own = result
    clock.seconds |= own.seconds
    clock.cut_short |= own.cut_short
    output = None
    if not breaking.refuted and not has_readable_output:
        with atomic_output(output := beside(path, ".out.opb")) as out:
            instance.write_opb(out, breaking.added)
    certified = Certified(_input_beside(path, instance), output, left_out)
    return breaking._replace(added=instance.for_output(breaking.added)), certified


def check_classes(path: str, problem: Problem, instance: Instance, options: Options, seconds: float) -> None:
    """Raise InputError before a search if it can have no proof. The group of a formula as written has one."""
    from symbreak.proofs.classes import check_group

    check_beside(path, instance)
    if problem.parities or options.projection is not None or options.generators is not None:
        in_child(lambda _: check_group(problem, instance, options), seconds, name="the proof")


def certify_classes(
    path: str, problem: Problem, instance: Instance, counts: Counts, options: Options, seconds: float
) -> Certified | None:
    """Write the list of classes and the proof that derives it. None for a partial count, or without time."""
    from symbreak.proofs.classes import Listed, prove_classes

    def work(out: TextIO) -> Listed:
        if (listed := prove_classes(out, problem, instance, options)).classes != counts.classes:
            raise RuntimeError("the search for a proof has found another number of classes")
        return listed

    if not counts.complete or (listed := _written(path, work, seconds)) is None:
        return None
    output = None
    if listed.classes:
        with atomic_output(output := beside(path, ".out.opb")) as out:
            out.write(listed.text.encode())
    return Certified(_input_beside(path, instance), output, [])


def _written(path: str, write: Callable[[TextIO], _T], seconds: float) -> _T | None:
    """A child writes, since its solver cannot be interrupted. It may start again, so the text waits in a file."""
    with _drafting(path), TemporaryFile("w+", encoding="ascii") as draft:

        @_drafting(path)
        def work(_report: object) -> _T:
            silence()
            result = write(draft)
            draft.flush()
            return result

        if (result := in_child(work, seconds, name="the proof")) is not None:
            draft.seek(0)
            with atomic_output(path) as out:
                out.writelines(iter(lambda: draft.buffer.read(1 << 20), b""))
        return result


@contextmanager
def _drafting(path: str) -> Iterator[None]:
    """Name a failed write to any of the temporary files that a proof is made from."""
    try:
        yield
    except (BrokenPipeError, ChildProcessError):
        raise
    except OSError as error:
        cause = error.strerror or error
        raise InputError(f"{output_name(path)}: cannot write its draft in the temporary folder: {cause}") from None


def _mark(path: str) -> bytes:
    """The last line of the input's copy, by which a later run knows that it may replace the file."""
    return b"* symbreak wrote %a for the checker of a proof.\n" % os.path.basename(path)


def _is_own(path: str) -> bool:
    if would_lose_content(path):
        with suppress(OSError), open(path, "rb") as file:
            file.seek(-len(_mark(path)), os.SEEK_END)
            return file.read() == _mark(path)
    return False


def _input_beside(path: str, instance: Instance) -> str | None:
    if instance.is_readable:
        return None
    with atomic_output(opb := beside(path, ".opb")) as out:
        instance.write_opb(out, Cnf())
        out.write(_mark(opb))
    return opb
