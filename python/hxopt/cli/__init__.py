"""Implements the ``hxopt`` command. Nothing in it is public API.

This file gathers the subcommands, and turns errors into messages and exit statuses.
"""

import contextlib
import io
import os
import sys
import warnings
from concurrent.futures import BrokenExecutor
from typing import NoReturn

import click

from hxopt import _core
from hxopt._util.errors import InputError, ModelWarning, ResourceError
from hxopt._util.startup import finish_starting
from hxopt.cli import _cases, _export, _optimize, _prove, _rate, _reproduce, _solve, _studies
from hxopt.cli._app import BAD_INPUT, FAILED, INTERRUPTED
from hxopt.cli._terminal import complain

__all__: list[str] = []


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)  # in order of importance, and not by name


def _version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    """The callback of --version. click always calls it, and `wanted` says if the flag is given."""
    if wanted:
        threads = _core.default_threads()
        noun = "thread" if threads == 1 else "threads"
        print(f"hxopt {_core.VERSION} ({_core.isa()}, {threads} {noun})")
        context.exit()


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
    commands=[
        _optimize.optimize,
        _prove.prove,
        _rate.rate,
        _solve.solve,
        _cases.cases,
        _cases.new,
        _studies.sweep,
        _studies.pareto,
        _studies.sensitivity,
        _studies.compare,
        _reproduce.reproduce,
        _export.export,
        _export.fmu,
    ],
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_version,
    help="Show the version, the instruction set and the threads.",
)
def app() -> None:
    """Rate and optimise heat exchangers.

    Exit status: 0 done, 1 no feasible design, 2 bad input, 3 the disk, memory or cluster failed.
    """
    _core.isa()  # so that a bad HXOPT_ISA or HXOPT_THREADS is reported at once
    _core.default_threads()


def _run(arguments: list[str]) -> int:
    """Runs the command, and returns its exit status.

    click's `main` is avoided, because it gives status 1 for Ctrl-C and for a closed pipe.
    """
    try:
        with app.make_context("hxopt", arguments) as context:
            app.invoke(context)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.ClickException as error:
        error.show()
        return error.exit_code
    else:
        return 0
    finally:
        if sys.stdout is not None:
            sys.stdout.flush()  # so that a full disk is reported here, and not as Python exits


def _describe(error: Exception) -> str:
    """Returns the message for a failure of the disk, the memory or a worker."""
    if isinstance(error, MemoryError):
        return "there is too little memory; ask for less at a time"
    if isinstance(error, BrokenExecutor):
        return "a worker process was killed, perhaps for lack of memory; try fewer --workers"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename or 'reading or writing failed'}: {error.strerror}"
    return str(error)


def _exit_failed(message: str) -> NoReturn:
    """Prints `message`, if there is one, and exits with `FAILED` even if the output is broken."""
    with contextlib.suppress(OSError, SystemExit):
        if message:
            complain("error", message)
    for stream in (sys.__stdout__, sys.__stderr__):
        try:
            if stream is not None:
                stream.flush()
        except OSError:  # Python would try again as it ends, and print a traceback
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1 if stream is sys.__stdout__ else 2)
    sys.exit(FAILED)


def main(arguments: list[str] | None = None) -> None:
    """Runs the command and exits. Each distinct warning is printed once."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a terminal may not have the sign for degrees
    printed = set()

    def show_once(message: Warning | str, *where: object, **more: object) -> None:
        if str(message) not in printed:
            printed.add(str(message))
            complain("warning", str(message))

    with warnings.catch_warnings(action="always", category=ModelWarning):
        warnings.showwarning = show_once
        try:
            finish_starting()
            sys.exit(_run(list(sys.argv[1:] if arguments is None else arguments)))
        except BrokenPipeError:  # the reader has all that it wants, as with `head`
            _exit_failed("")
        except (ResourceError, OSError, MemoryError, BrokenExecutor) as error:
            _exit_failed(_describe(error))
        except InputError as error:
            complain("error", str(error))
            sys.exit(BAD_INPUT)
        except KeyboardInterrupt:
            sys.exit(INTERRUPTED)
