"""Python's imports and C++'s includes run one way, as docs/architecture.md says."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

#: What a folder or module may use of symbreak and zapsolver besides itself. The longest key that holds a file rules it.
PYTHON = {
    "symbreak": "symbreak",
    "symbreak/base": "symbreak/{errors,options,native/problems}",
    "symbreak/terminal": "symbreak/{__version__,errors,base,files}",
    "zapsolver": "symbreak/{__version__,errors,base,files,formula,terminal,frontend,native/problems}",
}
KERNELS = {
    "symbreak/native/base": "",
    "symbreak/native/formula": "symbreak/native/base",
    "symbreak/native/files": "symbreak/native/{base,formula}",
    "symbreak/native/groups": "symbreak/native/{base,formula}",
    "symbreak/native/detect": "symbreak/native/{base,formula,groups}",
    "symbreak/native/reveal": "symbreak/native/{base,formula,groups,detect}",
    "symbreak/native/breaking": "symbreak/native/{base,formula,groups,detect}",
    "symbreak/native/classes": "symbreak/native/{base,groups}",
    "symbreak/native/bindings": "symbreak/native",
    "zapsolver/native/groups": "symbreak/native/{base,formula,groups}",
    "zapsolver/native/transport": "symbreak/native/{base,formula,groups} zapsolver/native/groups",
    "zapsolver/native/search": "symbreak/native/{base,formula,groups} zapsolver/native/{groups,transport}",
    "zapsolver/native/bindings": "symbreak/native/{base,formula,groups} zapsolver/native",
}


def sources(package, *suffixes):
    return sorted(path.relative_to(ROOT) for path in (ROOT / package).rglob("*") if path.suffix in suffixes)


def imports(path):
    """What a file imports from the project, even inside functions, as paths that may end in an imported name."""
    for node in ast.walk(ast.parse((ROOT / path).read_text())):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (Path(*name.split(".")) for name in names if name.split(".")[0] in ("symbreak", "zapsolver"))


def includes(path):
    for name in re.findall(
        r'^\s*#\s*include\s*(?:"|<(?=symbreak/|zapsolver/))([^">]+)', (ROOT / path).read_text(), re.M
    ):
        beside = ROOT / path.parent / name
        yield (beside if beside.exists() else ROOT / name).resolve().relative_to(ROOT.resolve())


def trespasses(table, path, used):
    """What the table forbids of that which the file uses."""
    layer = max((key for key in table if path.is_relative_to(key)), key=len, default=None)
    if layer is None:
        return [f"{path} is in no layer"]
    allowed = [layer]
    for word in table[layer].split():
        stem, _, choices = word.removesuffix("}").partition("{")
        allowed += [stem + choice for choice in choices.split(",")]
    return [f"{path} uses {each}" for each in used if not any(map(each.is_relative_to, allowed))]


@pytest.mark.parametrize("package", ["symbreak", "zapsolver"])
def test_imports_keep_to_their_layers(package):
    assert [fault for path in sources(package, ".py") for fault in trespasses(PYTHON, path, imports(path))] == []


@pytest.mark.parametrize("package", ["symbreak", "zapsolver"])
def test_includes_keep_to_their_layers(package):
    paths = sources(package, ".hpp", ".cpp")
    assert paths
    assert [fault for path in paths for fault in trespasses(KERNELS, path, includes(path))] == []


def test_packages_form_no_cycle():
    graph = {}
    for path in sources("symbreak", ".py") + sources("zapsolver", ".py"):
        part = path.with_suffix("").parts[:2]
        graph.setdefault(part, set()).update({each.parts[:2] for each in imports(path)} - {part})
    TopologicalSorter(graph).prepare()


def test_the_front_end_has_the_names_that_it_lists():
    from symbreak import frontend

    assert [name for name in frontend.__all__ if not hasattr(frontend, name)] == []
