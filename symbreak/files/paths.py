"""How messages name files."""


def input_name(path: str) -> str:
    """The name of a file that is read."""
    return "standard input" if path == "-" else _on_one_line(path)


def output_name(path: str) -> str:
    """The name of a file that is written."""
    return "standard output" if path == "-" else _on_one_line(path)


def _on_one_line(path: str) -> str:
    return path if path and path.isprintable() else repr(path)
