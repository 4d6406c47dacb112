"""A line that says how far long work has got, in a notebook or a terminal."""

import sys
import time
from typing import Any

SECONDS_BEFORE_SHOWING = 0.5
SECONDS_BETWEEN_UPDATES = 0.2


def _is_in_a_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class Display:
    """The progress of one call. It shows nothing unless the call takes a while."""

    def __init__(self) -> None:
        self._next_update = time.monotonic() + SECONDS_BEFORE_SHOWING
        self._notebook_output: Any = None
        self._terminal_width = 0

    def update(self, done: int, total: int | None) -> None:
        """Says that `done` steps out of `total` are done, or with no total that the work is that of so many states."""
        if time.monotonic() < self._next_update:
            return
        self._next_update = time.monotonic() + SECONDS_BETWEEN_UPDATES
        words = f"as much work as {done:,} states" if total is None else f"{done:,} of {total:,}"
        if _is_in_a_notebook():
            bar = "<progress>" if total is None else f'<progress value="{done}" max="{total}">'
            self._show_in_the_notebook({"text/plain": words, "text/html": f"{bar}</progress> {words}"})
        elif sys.stderr is not None and sys.stderr.isatty():
            self._show_in_the_terminal(words)

    def close(self) -> None:
        """Takes away whatever is on show."""
        if self._notebook_output is not None:
            self._show_in_the_notebook({"text/plain": "", "text/html": ""})
        if self._terminal_width:
            self._show_in_the_terminal("")

    def _show_in_the_notebook(self, forms: dict[str, str]) -> None:
        from IPython.display import display

        if self._notebook_output is None:
            self._notebook_output = display(forms, raw=True, display_id=True)
        else:
            self._notebook_output.update(forms, raw=True)

    def _show_in_the_terminal(self, words: str) -> None:
        print(words.ljust(self._terminal_width), end="\r", file=sys.stderr, flush=True)
        self._terminal_width = len(words)
