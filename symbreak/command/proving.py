"""`--proof` in VeriPB's format."""

from symbreak.base.clock import Clock
from symbreak.breaking.outcome import Breaking
from symbreak.certifying.files import Certified, certify_answer, certify_breaking
from symbreak.certifying.instance import Instance, instance_of
from symbreak.command.inputs import Inputs
from symbreak.command.outcome import Outcome
from symbreak.options import Options


def break_with_proof(inputs: Inputs, options: Options, clock: Clock) -> tuple[Breaking, Certified]:
    """The checker reads an output only as OPB or WCNF, by its ending."""
    path, instance = _path_and_instance(inputs)
    target, is_opb = inputs.request.target, inputs.layout.format == "OPB"
    readable = (
        instance.is_readable and inputs.layout.format != "DIMACS" and target.endswith(".opb" if is_opb else ".wcnf")
    )
    if instance.is_readable and not readable and inputs.layout.names.others:
        instance = instance_of(inputs.problem)  # The copy of the output has plain names.
    return certify_breaking(path, instance, options, clock, has_readable_output=readable)


def with_proof_of_answer(inputs: Inputs, outcome: Outcome) -> Outcome:
    """Prove a complete answer in the time that is left."""
    assert outcome.solved is not None  # The request is for --solve.
    answer, limit = outcome.solved.answer, inputs.request.time_limit
    seconds = float("inf") if limit is None else limit - sum(outcome.clock.seconds.values())
    with outcome.clock.phase("prove"):
        return outcome._replace(certified=certify_answer(*_path_and_instance(inputs), answer, inputs.options, seconds))


def _path_and_instance(inputs: Inputs) -> tuple[str, Instance]:
    request = inputs.request
    assert request.proof is not None  # The format is set only with it.
    return request.proof, instance_of(inputs.problem, inputs.layout, request.source)
