"""The `llp-tower` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the program on this process's arguments."""
    # Python's own handler would wait until the program returned.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["llp-tower", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
