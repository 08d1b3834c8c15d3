"""Python's imports and C++'s includes run one way, as docs/how-it-works/architecture.md says."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

#: The folders that may use less than their rows of the architecture's tables allow.
NARROWER = {
    "symbreak/command/terminal": "symbreak/{__version__,errors,base,files,native/problems}",
    "zapsolver": "symbreak/{__version__,errors,base,files,problem,command/terminal,frontend,native/problems}",
    "zapsolver/native": "symbreak/native/{base,formula,groups}",
}


def documented_rows(package):
    """The Python and the C++ of each row in the package's table, from the top down."""
    table = (ROOT / "docs/how-it-works/architecture.md").read_text().split(f"| `{package}/` | `{package}/native/` |")[1]
    cells = [line.split("|")[1:3] for line in table.split("\n\n")[0].splitlines()[2:]]
    return [
        [
            Path(folder, name.removesuffix(".py"))
            for folder, cell in zip((package, f"{package}/native"), row, strict=True)
            for name in re.findall(r"`(.+?)`", cell)
        ]
        for row in cells
    ]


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


def _rules(folder, path):
    """The longest key that holds a file rules it."""
    return folder == max((key for key in NARROWER if path.is_relative_to(key)), key=len, default=None)


def uses(package):
    yield from ((path, each) for path in sources(package, ".py") for each in imports(path))
    yield from ((path, each) for path in sources(package, ".hpp", ".cpp") for each in includes(path))


@pytest.mark.parametrize("package", ["symbreak", "zapsolver"])
def test_each_file_uses_only_its_own_row_and_those_above_it(package):
    rows = documented_rows(package)

    def row_of(path):
        return next((i for i, row in enumerate(rows) if any(map(path.with_suffix("").is_relative_to, row))), None)

    own = [path for path in sources(package, ".py", ".hpp", ".cpp") if path.name != "__init__.py"]
    assert [path for path in own if row_of(path) is None] == []
    # The native modules and the version are in no row, and open to all.
    upward = [(path, each) for path, each in uses(package) if path in own and (row_of(each) or 0) > row_of(path)]
    assert upward == []


def test_symbreak_does_not_use_zapsolver():
    assert [(path, each) for path, each in uses("symbreak") if each.parts[0] != "symbreak"] == []


@pytest.mark.parametrize(("folder", "allowed"), NARROWER.items())
def test_some_folders_use_less(folder, allowed):
    stem, choices = allowed.removesuffix("}").split("{")
    homes = [folder, "zapsolver", *(stem + choice for choice in choices.split(","))]
    used = [each for path, each in uses(Path(folder).parts[0]) if _rules(folder, path)]
    assert used
    assert [each for each in used if not any(map(each.is_relative_to, homes))] == []


def test_packages_form_no_cycle():
    graph = {}
    for path in sources("symbreak", ".py") + sources("zapsolver", ".py"):
        part = path.with_suffix("").parts[:2]
        graph.setdefault(part, set()).update({each.parts[:2] for each in imports(path)} - {part})
    TopologicalSorter(graph).prepare()


def test_the_front_end_has_the_names_that_it_lists():
    from symbreak import frontend

    assert [name for name in frontend.__all__ if not hasattr(frontend, name)] == []
