"""Trials of logic programs, against clingo."""

from pathlib import Path
from random import Random

import clingo
from support.command import symbreak
from support.programs import answer_sets, assert_keeps, draw_program, in_language, new_control, solved

from symbreak import clingo as for_clingo


def check_program(trial):
    rng, options = Random(trial.seed or repr(trial.spec)), trial.options
    text, atoms = draw_program(rng)
    words = [f"--{name}={options[name]}" for name in ("symmetries", "engine", "mode") if name in options]
    words += [f"--without={name}" for name in options.get("without", ())]
    frozen = [rng.randint(1, atoms)] if "frozen" in options else []
    if "command" not in options and rng.random() < 0.5:
        _check_control(in_language(text), [f"a({atom})" for atom in frozen])
        return
    Path("in.aspif").write_text(text)
    result = symbreak("in.aspif", "out.aspif", "--quiet", *words, *(f"--freeze={atom}" for atom in frozen))
    assert result.returncode == 0, result.stderr
    output = Path("out.aspif").read_text()
    assert output.startswith(text.removesuffix("0\n"))
    assert_keeps(answer_sets(text), answer_sets(output), [f"a({atom})" for atom in frozen])


def _check_control(source, frozen):
    plain, broken = new_control(), new_control()
    plain.add(source)
    plain.ground()
    broken.add(source)
    for_clingo.ground(broken, frozen=map(clingo.parse_term, frozen))
    assert_keeps(solved(plain, may_repeat=True), solved(broken, may_repeat=True), frozen)
