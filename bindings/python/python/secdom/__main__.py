"""The `secdom` command."""

import signal
import sys

from . import _native


def main() -> None:
    # The command catches Ctrl-C by itself.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.run_command(["secdom", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
