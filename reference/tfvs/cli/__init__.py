"""The `tfvs` command: arguments and printing. One module for each subcommand."""

import sys
from importlib import import_module

import typer

from tfvs.answers.confirming import InternalError
from tfvs.cli.help import Command
from tfvs.cli.terminal import discard, open_streams, tell
from tfvs_checker.formats.advice import with_commands
from tfvs_checker.trusted.errors import InputError, LimitReached

__all__: list[str] = []

_COMMANDS = (
    "solve",
    "explain",
    "check",
    "validate",
    "compare",
    "claims",
    "generate",
    "info",
    "convert",
    "draw",
)


def _version(wanted: bool) -> None:
    """The callback of --version, which Typer calls whether or not it was given."""
    if wanted:
        from importlib.metadata import version

        from tfvs.engine import compiled

        search = "compiled search" if compiled.module else "Python search"
        print(f"tfvs {version('tfvs')} ({search})")
        raise typer.Exit


def _options(
    version: bool = typer.Option(False, "--version", callback=_version, help="Print the version."),
) -> None:
    """Typer reads the options that stand before a command from this signature."""


def _app() -> typer.Typer:
    """Each command's module has a function of its name, an EPILOG, and perhaps a class COMMAND."""
    app = typer.Typer(
        callback=_options,
        help="Feedback vertex sets in tournaments, with checked answers.\n\n"
        "tfvs COMMAND --help gives a command's options, with examples.\n\n"
        "Exit codes: 0 verified, 1 refuted or rejected, 2 bad usage or input, 3 undecided.",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    # Loading only the command in hand keeps a small solve quick.
    in_hand = [word for word in sys.argv[1:2] if word in _COMMANDS]
    for name in in_hand or _COMMANDS:
        module = vars(import_module(f"tfvs.cli.{name}"))
        summary = module[name].__doc__ and module[name].__doc__.partition("\n")[0]
        layout = module.get("COMMAND", Command)
        app.command(cls=layout, short_help=summary, epilog=module["EPILOG"])(module[name])
    return app


def main() -> None:
    """Run the command. Every error becomes one line and an exit code."""
    open_streams()
    try:
        try:
            _app()(prog_name="tfvs")
        finally:
            sys.stdout.flush()
    except InputError as error:
        _stop(2, f"error: {with_commands(error, ['tfvs', *sys.argv[1:]])}")
    except LimitReached as error:
        _stop(3, f"undecided: {error}")
    except InternalError as error:
        _stop(70, str(error))
    except MemoryError:
        _stop(3, "undecided: out of memory")
    except OSError as error:
        discard(descriptor=1)  # standard output may be what failed
        _stop(2, f"error: {error.strerror or error}")
    except Exception as error:
        _stop(70, f"internal error, please report it: {error!r}")


def _stop(code: int, message: str) -> None:
    tell(message)
    sys.exit(code)
