"""The `ovoid` command that pip installs, also run as `python -m ovoid`."""

import os
import signal
import sys

from .program import PROGRAM


def main() -> None:
    for ignored_by_python in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(PROGRAM, [PROGRAM, *sys.argv[1:]])


if __name__ == "__main__":
    main()
