"""A control action."""

import base64
import html

from . import _native
from ._records import Explanation, Record


class Decision:
    """What the supervisor allows at one position. In a notebook it shows itself as the plant and its two trees."""

    __slots__ = ("_inner",)

    def __init__(self, inner: _native.Decided) -> None:
        self._inner = inner

    @property
    def enabled(self) -> list[str]:
        """The active events that may happen. In an error, only the uncontrollable ones."""
        return self._inner.enabled()

    @property
    def disabled(self) -> list[str]:
        """The other active events."""
        return self._inner.disabled()

    @property
    def error(self) -> bool:
        """Whether there is a run-time error or a starting error."""
        return self._inner.error()

    @property
    def status(self) -> str:
        """`running`, `holding`, `gridlock`, `finished`, `run_time_error`, `starting_error` or `breach`."""
        return self._inner.status()

    @property
    def undecided(self) -> bool:
        """Whether a search with an unbounded window gave up, so that this is the answer for a bounded one."""
        return self._inner.undecided()

    def why(self, event: str | None = None) -> Explanation:
        """Why the move `event` is enabled or disabled. With no event, why the position is accepted or in error."""
        return Explanation._of(self._inner.why(event))

    def report(self, *, explain: bool = False, values: bool = False, risk: bool = False, count: bool = False) -> Record:
        """All that `llp-tower decide --json` prints, with these flags."""
        return Record._of(self._inner.report(explain, values, risk, count))

    def pictures(self) -> list[str]:
        """The plant, and then its two lookahead trees, as SVG.

        There are none for a run that has gone on for 10,000 events, or whose supervisor learns.
        """
        return self._inner.pictures()

    def __repr__(self) -> str:
        return f"Decision(enabled={self.enabled}, disabled={self.disabled}, error={self.error})"

    def _repr_html_(self) -> str:
        def image(svg: str) -> str:
            source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
            return f'<img src="{source}" style="max-width: 100%; max-height: 26em; object-fit: contain">'

        rows = {"status": [self.status.replace("_", " ")], "enabled": self.enabled, "disabled": self.disabled}
        words = "<br>".join(f"<b>{name}</b> {html.escape(', '.join(row) or 'nothing')}" for name, row in rows.items())
        images = "".join(map(image, self.pictures()))
        return f'<div style="display: flex; flex-wrap: wrap; gap: 1em; align-items: start">{images}</div><p>{words}</p>'
