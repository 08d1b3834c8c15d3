"""The errors and warnings that users can cause."""


class InputError(ValueError):
    """Input that cannot be used. The message is one line that names the cause."""


class InputWarning(UserWarning):
    """Input that is usable, but maybe not what its author meant."""
