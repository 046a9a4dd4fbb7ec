"""Makes the start of the ``hxopt`` command fast and safe to interrupt.

While the command imports the package, the garbage collector is off, and Ctrl-C exits without a
traceback. The package imports this module first. In any other program it does nothing.
"""

import gc
import os
import signal
import sys


def _is_the_command() -> bool:
    """Whether this process was started as ``hxopt`` or as ``python -m hxopt``."""
    # The script or module name is the last argument before those that the program itself gets.
    program = sys.orig_argv[: len(sys.orig_argv) - len(sys.argv) + 1][-1:]
    return any(os.path.basename(x).removeprefix("-m") in ("hxopt", "hxopt.exe") for x in program)


def _exit_quietly(*_: object) -> None:
    os._exit(130)  # the shell's status for a process ended by SIGINT


def finish_starting() -> None:
    """Restores garbage collection and the usual KeyboardInterrupt, once the imports are done."""
    if _IS_THE_COMMAND:
        gc.freeze()  # imported objects live until exit, so the collector can skip them
        gc.enable()
    if signal.getsignal(signal.SIGINT) is _exit_quietly:
        signal.signal(signal.SIGINT, signal.default_int_handler)


_IS_THE_COMMAND = _is_the_command()
if _IS_THE_COMMAND:
    gc.disable()
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _exit_quietly)
