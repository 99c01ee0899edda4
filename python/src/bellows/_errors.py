"""What the package raises and warns of."""

import inspect
import warnings


class BellowsError(Exception):
    """The base of the package's own exceptions."""


class InputError(BellowsError, ValueError):
    """A graph, a weight or an option is bad. The message names it."""


class JvmError(BellowsError, RuntimeError):
    """The JVM would not start, has ended or has failed. Later calls start another if need be."""


class InputWarning(UserWarning):
    """The input can be read in more than one way. The message says which was taken."""


def warn(message: str) -> None:
    """Warns in the name of the first caller outside the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
