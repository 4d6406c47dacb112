"""The package's exceptions and its warning."""

import inspect
import warnings


class Error(Exception):
    """A question got no answer. A run-time error of the supervisor is an answer, and not one of these."""


class InputError(Error, ValueError):
    """A file, a setting, a trace or a plant is wrong."""


class BudgetError(Error):
    """The answer needs more work or memory than it may have. The setting `budget` raises the limit."""


class ModelWarning(UserWarning):
    """Something was dropped, guessed or ignored, or is probably a mistake."""


def warn(message: str) -> None:
    """Gives a warning that points at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ModelWarning, stacklevel=level)
