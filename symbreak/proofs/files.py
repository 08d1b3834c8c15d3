"""The proof of one run, and the files that go with it. Each appears whole or not at all."""

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from symbreak.base.child import in_child, silence
from symbreak.base.clock import Clock
from symbreak.errors import InputError
from symbreak.files.paths import output_name
from symbreak.files.writing import atomic_output, would_lose_content
from symbreak.native.problems import Cnf
from symbreak.prepare.prepared import Prepared
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.proofs import frames
from symbreak.proofs.draft import Draft, Fragment
from symbreak.proofs.frames import Frame
from symbreak.proofs.instance import Instance, beside, with_limit
from symbreak.proofs.veripb.writer import HEADER, footer
from symbreak.results import Answer

#: What breaking does that DSR cannot certify, by the names in the summary.
_BEYOND_DSR = ("counting arguments", "row covers", "lex-leader predicates")


class Certified(NamedTuple):
    """What a person needs to know of a proof."""

    #: The files that were written beside it, for the checker to read in the place of the input and of the output.
    input: str | None
    output: str | None
    #: The techniques whose steps could not be certified.
    left_out: Sequence[str]


class Proof:
    """A context for the proof of a goal. The methods that begin it are for a child process, since they run solvers."""

    def __init__(self, goal: Goal, path: str, instance: Instance | None, has_readable_output: bool) -> None:
        """Without an `instance` the format is DSR. Raises InputError if the proof's files would replace the user's."""
        self._goal, self._path, self._instance, self._has_readable_output = goal, path, instance, has_readable_output
        self._copy, self._output = beside(path, ".opb"), beside(path, ".out.opb")
        # A file that neither an earlier proof nor its mark vouches for may be the input, which Python does not name.
        if instance is not None and not (instance.is_readable or os.path.exists(path) or _is_own(self._copy)):
            for each in filter(would_lose_content, (self._copy, self._output)):
                raise InputError(
                    f"{output_name(each)}: the proof's files would replace it; remove it or rename the proof"
                )
        self._draft = Draft(path)
        self._head, self._leaders = "", list[list[int]]()
        #: For DSR: what breaking would have used, and VeriPB could have certified.
        self.left_out: Sequence[str] = ()
        #: None until the proof has been written.
        self.certified: Certified | None = None

    def __enter__(self) -> "Proof":
        return self

    def __exit__(self, *_: object) -> None:
        self._draft.close()

    def why_missing(self) -> str:
        """The warning for a run without a proof. It names an earlier run's files, which the checker still accepts."""
        earlier = [self._path, *([self._copy] if _is_own(self._copy) else []), self._output]
        stale = ", ".join(output_name(each) for each in earlier if would_lose_content(each))
        warning = "the run ended before its answer had a proof, so none was written"
        return f"{warning}; stale files from an earlier run remain: {stale}" if stale else warning

    def prove_breaking(self, problem: Problem, options: Options, clock: Clock) -> Prepared:
        """Break, and write the proof that the output has a model, or a best one, like the input."""
        if (instance := self._instance) is None:
            frame = self._drafted(lambda: frames.begin_dsr(self._draft, problem, self._goal, options, clock))
            self._publish("", frame)
            return frame.prepared
        if instance.has_own_variables and (options.mode == "fix" or options.generators is not None):
            other = "the mode fix adds none" if options.mode == "fix" else "given generators do not move them"
            raise InputError(f"a proof needs new variables for soft clauses and for long parities, and {other}")
        self._instance = exact = instance.with_exact_softs()

        def work(_report: object) -> tuple[Frame, Clock]:
            silence()
            own = Clock()
            return self._drafted(lambda: frames.prove_output(self._draft, exact, options, own)), own

        done = in_child(work, float("inf"), name="the proof")
        assert done is not None  # There is no limit.
        frame, own = done
        clock.seconds |= own.seconds
        clock.take_over(own)
        prepared = frame.prepared
        if has_copy := not (prepared.refuted or self._has_readable_output):
            with atomic_output(self._output) as out:
                exact.write_opb(out, prepared.added)
        self._publish("", frame, has_output=has_copy)
        return prepared._replace(added=exact.for_output(prepared.added))

    def is_weaker_than(self, prepared: Prepared) -> bool:
        """Whether the format lacks steps that breaking takes without a proof. `left_out` then names them."""
        if self._instance is None:
            self.left_out = ["revealing"] if prepared.revealed else []
            self.left_out += [name for name in _BEYOND_DSR if name in prepared.counts]
        return bool(self.left_out)

    def is_model_enough(self, answer: Answer) -> bool:
        """Whether the proof of the answer has no steps. In DSR it has those of breaking even for a model."""
        return self._instance is not None and answer.status == "SATISFIABLE"

    def to_refute(self, problem: Problem, answer: Answer) -> Problem:
        """The problem as the checker has it. After an optimum, it asks for a cheaper model."""
        if (instance := self._instance) is None:
            return problem
        if answer.status != "OPTIMUM FOUND":
            return instance.problem
        cost = instance.cost(instance.whole_model(answer.model))
        self._head = f"obji {cost};\n"
        return with_limit(instance.problem, cost)

    def begin_refutation(self, problem: Problem, options: Options, clock: Clock) -> Frame:
        """Prepare the problem that is `to_refute`, and write the steps."""
        if (instance := self._instance) is None:
            return self._drafted(lambda: frames.begin_dsr(self._draft, problem, self._goal, options, clock))
        # Given generators say nothing of the checker's own variables, and those of a count may be only a subgroup.
        own = options._replace(generators=None) if instance.has_own_variables or self._goal.lists else options
        own = own._replace(projection=None) if self._goal.lists else own
        return self._drafted(
            lambda: frames.begin_refutation(self._draft, self._head, problem, instance.name, own, clock)
        )

    def begin_list(self, problem: Problem, prepared: Prepared, options: Options, clock: Clock) -> Frame | None:
        """Write the steps for the classes. None if there is no model, so that a refutation must take their place."""
        from symbreak.proofs.classes import begin_list

        assert self._instance is not None  # DSR is refused for classes.
        with self._draft.writing(), clock.phase("prove"):
            frame = (
                None
                if prepared.refuted
                else begin_list(self._draft, problem, self._instance, prepared, options, Clock())
            )
        return frame and self._drafted(lambda: frame)

    def take(self, fragment: Fragment | None, is_whole: bool, leaders: Iterable[Sequence[int]]) -> None:
        """Take what a search has found."""
        self._leaders += (sorted(each, key=abs) for each in leaders)
        if fragment is not None:
            self._draft.add(fragment, is_whole)

    def end_answer(self, answer: Answer, frame: Frame | None) -> None:
        """Write the proof of a complete answer."""
        if answer.status == "SATISFIABLE":
            self._draft.clear(keeps_head=self._instance is None)
        if (instance := self._instance) is None:
            self._publish("", frame)
            return
        model = instance.whole_model(answer.model)
        # The checker takes an empty model for none.
        values = " ".join(instance.name(x) if x > 0 else f"~{instance.name(-x)}" for x in model or [1])
        if answer.status == "SATISFIABLE":
            self._publish(HEADER + footer("NONE", f"SAT : {values}"), None)
        elif answer.status == "OPTIMUM FOUND":
            self._publish(footer("NONE", f"BOUNDS {instance.cost(model)} {instance.cost(model)} : {values}"), frame)
        else:
            self._publish(footer("NONE", frames.refuted(instance.problem)), frame)

    def end_list(self, frame: Frame) -> None:
        """Write the list of the classes, and the proof that derives it."""
        from symbreak.proofs.classes import end_list

        with self._draft.writing():
            tail, text = end_list(self._draft, frame, self._leaders)
        if text:
            with atomic_output(self._output) as out:
                out.write(text.encode())
        self._publish(tail, frame, has_output=bool(text))

    def _drafted(self, write: Callable[[], Frame]) -> Frame:
        with self._draft.writing():
            frame = write()
            return frame._replace(digest=self._draft.digest())

    def _publish(self, tail: str, frame: Frame | None, *, has_output: bool = False) -> None:
        self._draft.publish(tail)
        if has_copy := self._instance is not None and not self._instance.is_readable:
            assert self._instance is not None
            with atomic_output(self._copy) as out:
                self._instance.write_opb(out, Cnf())
                out.write(_mark(self._copy))
        left_out = [*self.left_out, *(frame.left_out if frame else ())]
        self.certified = Certified(self._copy if has_copy else None, self._output if has_output else None, left_out)


def _mark(path: str) -> bytes:
    """The last line of the input's copy, by which a later run knows that it may replace the file."""
    return b"* symbreak wrote %a for the checker of a proof.\n" % os.path.basename(path)


def _is_own(path: str) -> bool:
    if would_lose_content(path):
        with suppress(OSError), open(path, "rb") as file:
            file.seek(-len(_mark(path)), os.SEEK_END)
            return file.read() == _mark(path)
    return False
