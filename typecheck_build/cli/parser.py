"""The command line, and the flags that several subcommands share."""

from __future__ import annotations

from types import ModuleType

from typecheck_build.cli.plain_arguments import PlainParser
from typecheck_build.hints import TYPE_CHECKING, Any
from typecheck_build.report.formats import FORMATS

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace

_EXAMPLE = """\
tcb check               check the project in this folder
tcb check src/Main.elm  check one module and what it imports
tcb check --help        list the flags of a command"""


def parse_arguments(
    argv: list[str], commands: dict[str, str], command: ModuleType | None
) -> Namespace:
    """Parses the arguments of `command`. On help or a usage error it exits, as argparse does."""
    if command is not None:
        plain = PlainParser()
        command.configure(plain)
        arguments: Any = plain.parse(argv[1:])
        if arguments is not None:
            return arguments  # type: ignore[no-any-return]
        parser = _parser(f"tcb {argv[0]}", commands[argv[0]], command.EXAMPLE)
        command.configure(parser)
        return parser.parse_intermixed_args(argv[1:])
    parser = _parser("tcb", "an incremental, parallel type checker for Elm and .tcb", _EXAMPLE)
    parser.add_argument("-V", "--version", action="version", version=_version())
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in commands.items():
        choices.add_parser(name, help=summary)
    parser.parse_args(argv)
    parser.error("the command comes first")


def _parser(program: str, summary: str, example: str) -> ArgumentParser:
    from argparse import ArgumentParser, RawDescriptionHelpFormatter
    from functools import partial

    return ArgumentParser(
        program,
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog="examples:\n  " + example.strip().replace("\n", "\n  "),
        formatter_class=partial(RawDescriptionHelpFormatter, width=100, max_help_position=30),
        allow_abbrev=False,
    )


def _version() -> str:
    from typecheck_build.engine.cache.build import VERSION, is_compiled

    return f"tcb {VERSION} {'compiled' if is_compiled() else 'interpreted'}"


def positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        from argparse import ArgumentTypeError

        raise ArgumentTypeError(f"expected a whole number from 1 up, not {text!r}")
    return int(text)


def add_jobs_flag(parser: ArgumentParser) -> None:
    workers = "workers (default: by the work, up to the usable cores)"
    parser.add_argument("-j", "--jobs", type=positive, metavar="N", help=workers)


def add_cache_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--cache-dir", metavar="DIR", help="where results are kept")
    parser.add_argument("--no-cache", action="store_true", help="read and write no cache")


def add_format_flag(parser: ArgumentParser) -> None:
    formats = f"one of {', '.join(FORMATS)} (default: full)"
    parser.add_argument(
        "--output-format", choices=FORMATS, default="full", metavar="F", help=formats
    )


def add_color_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--color", choices=["auto", "always", "never"], default="auto", help="default: auto"
    )
