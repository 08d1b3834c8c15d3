"""Users' names for files and methods, fit to be shown."""


def printable(name: str) -> str:
    """The name with escapes for what XML or UTF-8 cannot hold and what a reader cannot see, such as line breaks."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in name)


def shortened(name: str, most: int) -> str:
    """The printable name, without its middle if it is too long."""
    text = printable(name)
    return text if len(text) <= most else f"{text[: (most - 1) // 2]}…{text[-(most // 2) :]}"
