"""`--proof` in VeriPB's format."""

from symbreak.base.clock import Clock
from symbreak.command.inputs import Inputs
from symbreak.command.outcome import Outcome
from symbreak.native.symmetry import repeats_variable
from symbreak.prepare.prepared import Breaking
from symbreak.problem.options import Options
from symbreak.proofs.files import Certified, certify_answer, certify_breaking, certify_classes, check_classes
from symbreak.proofs.instance import Instance, instance_of


def break_with_proof(inputs: Inputs, options: Options, clock: Clock) -> tuple[Breaking, Certified]:
    """The checker reads an output only as OPB or WCNF, by its ending."""
    path, instance = _path_and_instance(inputs)
    target, is_opb = inputs.request.target, inputs.layout.format == "OPB"
    readable = (
        instance.is_readable and inputs.layout.format != "DIMACS" and target.endswith(".opb" if is_opb else ".wcnf")
    )
    # A copy of the output has plain names, and its own way to write a tautology. The input must agree with it.
    if instance.softs or (not readable and (inputs.layout.names.others or repeats_variable(inputs.problem.cnf))):
        instance, readable = instance_of(inputs.problem), False
    return certify_breaking(path, instance, options, clock, has_readable_output=readable)


def check_proof_of_classes(inputs: Inputs, clock: Clock) -> None:
    """Raise InputError now if the classes can have no proof."""
    seconds = _seconds_left(inputs, clock)
    with clock.phase("prove"):
        path, instance = _path_and_instance(inputs)
        check_classes(path, inputs.problem, instance, inputs.options, seconds)


def with_proof(inputs: Inputs, outcome: Outcome) -> Outcome:
    """Prove a complete answer or count in the time that is left."""
    seconds = _seconds_left(inputs, outcome.clock)
    with outcome.clock.phase("prove"):
        path, instance = _path_and_instance(inputs)
        if outcome.counts is not None:
            certified = certify_classes(path, inputs.problem, instance, outcome.counts, inputs.options, seconds)
        else:
            assert outcome.solved is not None  # The request is for --solve.
            certified = certify_answer(path, instance, outcome.solved.answer, inputs.options, seconds)
    return outcome._replace(certified=certified)


def _seconds_left(inputs: Inputs, clock: Clock) -> float:
    limit = inputs.request.time_limit
    return float("inf") if limit is None else limit - sum(clock.seconds.values())


def _path_and_instance(inputs: Inputs) -> tuple[str, Instance]:
    request = inputs.request
    assert request.proof is not None  # The format is set only with it.
    return request.proof, instance_of(inputs.problem, inputs.layout, request.source)
