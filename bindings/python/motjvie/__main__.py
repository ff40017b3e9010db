"""The `motjvie` command, which the wheel's library holds."""

import os
import signal
import sys

from ._c import ffi, lib


def main() -> int:
    """Runs the command on this process's arguments, and returns its exit status."""
    if not hasattr(lib, "motjvie_python_command"):
        sys.exit("error: only the wheel's own library holds the command; unset MOTJVIE_LIBRARY")
    # The command watches for Ctrl-C itself, so that it can write a checkpoint.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    arguments = [ffi.new("char[]", os.fsencode(word)) for word in ["motjvie", *sys.argv[1:]]]
    return int(lib.motjvie_python_command(arguments, len(arguments)))


if __name__ == "__main__":
    sys.exit(main())
