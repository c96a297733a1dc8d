"""The commands and their flags."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NoReturn

from alnlint.cli import check, other_commands
from alnlint.cli.completion import SHELLS, completion_script
from alnlint.config.layer import percentage
from alnlint.framework import registry
from alnlint.reports import OF_COUNTS, OUTPUT_FORMATS
from alnlint.reports.text_layout import terminal_width
from alnlint.wording import escape, suggestion

_COMMANDS = ("check", "stats", "rule", "schema", "server", "completion", "version", "help")
# `alnlint PATH` is older than these commands, so a path of the same name goes first.
_YIELD_TO_PATHS = ("stats", "completion", "version", "help")
_DEFAULT_WIDTH = 80
_EXIT_STATUS = (
    "Exit status: 0 nothing at or above --fail-on; 1 findings, including damaged files;"
    "\n2 the run itself failed."
)
_ABOUT = """\
Validate genome alignment files: EMF, MAF, chain, PAF, layouts and gnomap tables.

examples:
  alnlint chr1.maf.gz                  check a file; short for `alnlint check`
  alnlint release/ --profile release   check a folder as a release
  alnlint stats release/               count each species' coverage
  alnlint rule size-mismatch           explain a rule
  alnlint check --help                 more examples, and all flags"""
_CHECK_EXAMPLES = """\
examples:
  alnlint check chr1.maf.gz data/
  alnlint check chr1.maf --reference hg38=hg38.2bit
  alnlint check chr1.maf --profile phast --fix
  alnlint check data/ --write-baseline alnlint-baseline.json
  alnlint check release/ --profile release,complete --report html=report.html"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"alnlint: error: {escape(message)}\nSee `{self.prog} --help`.\n")


def _at_least(lowest: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not (text.isascii() and text.isdigit()) or int(text) < lowest:
            raise argparse.ArgumentTypeError(f"must be a whole number from {lowest} up")
        return int(text)

    return number


def _not_empty(text: str) -> str:
    if not text:
        raise argparse.ArgumentTypeError("must not be empty")
    return text


def _percentage(text: str) -> str:
    try:
        percentage(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text


def _commas(text: str) -> list[str]:
    items = [item.strip() for item in text.split(",") if item.strip()]
    if not items:
        raise argparse.ArgumentTypeError("must not be empty")
    return items


def _report(text: str) -> tuple[str, str]:
    output_format, _, path = text.partition("=")
    if output_format not in (known := (*OUTPUT_FORMATS, *OF_COUNTS)) or not path:
        raise argparse.ArgumentTypeError(f"must be FORMAT=PATH, with {', '.join(known)}")
    return output_format, path


class _FormatNames:
    """Imports the formats only when argparse looks at the choices."""

    def __iter__(self) -> Iterator[str]:
        return iter(registry.format_names())


def _add_format_flag(add: Callable[..., object]) -> None:
    help = "%(choices)s (default: by content, then by name)"
    add("--format", choices=_FormatNames(), metavar="NAME", help=help)


def _add_config_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("config").add_argument
    add("--config", metavar="PATH", help="use this config file for every file")
    add("--isolated", action="store_true", help="ignore config files")


def _add_worker_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("workers").add_argument
    add("-j", "--jobs", type=_at_least(1), metavar="N", help="default: the usable cores")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _add_reference_species(add: Callable[..., object]) -> None:
    help = "for coverage and readers (default: by Ensembl's comment, or the first row)"
    add("--reference-species", type=_not_empty, metavar="NAME", help=help)


def _add_stats_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="files, folders, or - (default: this folder)")
    add("--output-format", choices=("table", "tsv", "json"), default="table", help="default: table")
    _add_reference_species(add)
    add("--exclude", action="append", default=[], metavar="PATTERN", help="leave these files out")
    _add_format_flag(add)
    add("--no-progress", action="store_true", help="show no progress on standard error")
    _add_config_flags(parser)
    _add_worker_flags(parser)


def _add_check_flags(parser: argparse.ArgumentParser) -> None:
    input = parser.add_argument_group("input")
    add = input.add_argument
    add("paths", nargs="*", metavar="PATH", help="files, folders, or - (default: this folder)")
    add("--stdin-filename", metavar="NAME", help="the name of the file on standard input")
    add("--exclude", action="append", default=[], metavar="PATTERN", help="leave these files out")
    add("--skip-unknown", action="store_true", help="pass over named files of no known format")
    add("--max-line-bytes", type=_at_least(1), metavar="N", help="default: 2 GiB")
    add = input.add_mutually_exclusive_group().add_argument
    _add_format_flag(add)
    add("--grammar", metavar="PATH", help="check each line against this Lark grammar instead")

    add = parser.add_argument_group(
        "rules", "RULES: comma-separated codes, prefixes, names"
    ).add_argument
    for flag, help in (
        ("--select", "run these in place of the defaults"),
        ("--extend-select", "run these as well"),
        ("--ignore", "do not run these"),
    ):
        add(flag, action="extend", type=_commas, metavar="RULES", help=help)
    add(
        "--profile",
        action="extend",
        type=_commas,
        metavar="NAME",
        help="strict, release, complete, or a reader",
    )
    add("--ignore-suppressions", action="store_true", help="do not obey `# alnlint:` comments")

    add = parser.add_argument_group("genomes").add_argument
    add("--reference", action="append", metavar="[SPECIES=]PATH", help="FASTA, 2bit or chrom.sizes")
    add("--tree", metavar="PATH", help="Newick or a PHAST model, which must have every species")

    add = parser.add_argument_group("lost data", "see also --profile complete").add_argument
    _add_reference_species(add)
    add("--previous", type=_not_empty, metavar="PATH", help="the stats file of the last release")
    add("--max-loss", type=_percentage, metavar="PERCENT", help="allowed since then (default: 10)")

    add = parser.add_argument_group("baseline").add_mutually_exclusive_group().add_argument
    add(
        "--baseline", type=_not_empty, metavar="PATH", help="pass the findings that this file knows"
    )
    add("--write-baseline", type=_not_empty, metavar="PATH", help="record today's findings there")
    add("--no-baseline", action="store_true", help="report the known findings too")
    _add_config_flags(parser)

    output = parser.add_argument_group("output")
    add = output.add_argument
    add("--output-format", choices=OUTPUT_FORMATS, help="default: full")
    add("--output-file", metavar="PATH", help="write the report there")
    add(
        "--report",
        action="append",
        default=[],
        type=_report,
        metavar="FORMAT=PATH",
        help="write this report too",
    )
    add("--statistics", action="store_true", help="show count and first place for each rule")
    add("--fail-on", choices=("error", "warning", "never"), help="default: error")
    add(
        "--max-per-rule",
        type=_at_least(0),
        metavar="N",
        help="listed per file (0: all; default: 100, but 3 of a warning in the full format)",
    )
    add("--color", choices=("auto", "always", "never"), default="auto", help="default: auto")
    add("--no-progress", action="store_true", help="show no progress on standard error")
    add("--show-settings", action="store_true", help="show the settings in force; check nothing")
    add = output.add_mutually_exclusive_group().add_argument
    add("-q", "--quiet", action="store_true", help="show the findings, with no summary or progress")
    add("-v", "--verbose", action="store_true", help="name each file, its format and its config")

    add = parser.add_argument_group("fixing").add_argument
    add("--fix", action="store_true", help="apply the safe fixes")
    add("--unsafe-fixes", action="store_true", help="also those that pick between two values")
    add("--diff", action="store_true", help="show the fixes, and change nothing")

    add = parser.add_argument_group("cache").add_argument
    add(
        "--cache", type=_not_empty, metavar="DIR", help="keep results there; read only what changed"
    )
    add("--no-cache", action="store_true", help="read every file, whatever else is set")

    _add_worker_flags(parser)


def _check_parser(new: Callable[..., argparse.ArgumentParser]) -> argparse.ArgumentParser:
    # Without a width, argparse imports shutil and three codecs to find one.
    width = (terminal_width(sys.stdout) or _DEFAULT_WIDTH) - 2
    parser = new(
        prog="alnlint check",
        usage="%(prog)s [FLAGS] [PATH ...]",
        description=_CHECK_EXAMPLES,
        epilog=_EXIT_STATUS,
        formatter_class=partial(argparse.RawDescriptionHelpFormatter, width=width),
        allow_abbrev=False,
    )
    parser.set_defaults(command=check.check)
    _add_check_flags(parser)
    return parser


def _parsers() -> tuple[argparse.ArgumentParser, Mapping[str, argparse.ArgumentParser]]:
    """The main parser, and that of each command."""
    parser = _Parser(
        prog="alnlint",
        usage="alnlint [COMMAND] [FLAGS] [PATH ...]",
        description=_ABOUT,
        epilog=_EXIT_STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("-V", "--version", action="version", version=other_commands.version_text())
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", required=True, prog="alnlint"
    )

    _check_parser(partial(commands.add_parser, "check", help="check files"))

    counting = commands.add_parser(
        "stats", help="count each species' coverage and identity", allow_abbrev=False
    )
    counting.set_defaults(command=other_commands.stats)
    _add_stats_flags(counting)

    rules = commands.add_parser("rule", help="explain one rule, or list them all")
    rules.set_defaults(command=other_commands.rule)
    rules.add_argument("rule", nargs="?", metavar="CODE|NAME")
    rules.add_argument("--profile", metavar="NAME", help="list the rules that this profile adds")

    schema = commands.add_parser("schema", help="print the JSON Schema of a kind of file")
    schema.set_defaults(command=other_commands.schema)
    schema.add_argument("subject", choices=("report", "config", "stats", "baseline"))

    server = commands.add_parser(
        "server", help="run the language server on standard input and output"
    )
    server.set_defaults(command=other_commands.server)
    # Clients pass these unasked. The server needs neither: it ends when its input does.
    server.add_argument("--stdio", action="store_true", help=argparse.SUPPRESS)
    server.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    server.add_argument(
        "--baseline", type=_not_empty, metavar="PATH", help="in place of the config's"
    )
    _add_config_flags(server)

    completing = commands.add_parser("completion", help="print a shell's completion script")
    completing.add_argument("shell", choices=SHELLS)

    def print_completion(options: argparse.Namespace) -> int:
        print(completion_script(parser, commands.choices.values(), options.shell))
        return 0

    completing.set_defaults(command=print_completion)

    version = commands.add_parser("version", help="print the version")
    version.set_defaults(command=other_commands.version)

    helping = commands.add_parser("help", help="show this help, or that of a command")
    helping.add_argument("topic", nargs="?", choices=_COMMANDS, metavar="COMMAND")

    def show_help(options: argparse.Namespace) -> int:
        commands.choices.get(options.topic, parser).print_help()
        return 0

    helping.set_defaults(command=show_help)
    return parser, commands.choices


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    if not arguments:
        parser, _ = _parsers()
        parser.print_help()
        parser.exit(2)
    first, rest = arguments[0], list(arguments[1:])
    is_path = first in _YIELD_TO_PATHS and os.path.exists(first)
    # Many a project has a folder of this name, which must not keep it from counting another.
    is_path &= first != "stats" or not any(map(os.path.exists, rest))
    if is_path or first not in (*_COMMANDS, "-h", "--help", "-V", "--version"):
        if first.isalpha() and not os.path.exists(first) and (hint := suggestion(first, _COMMANDS)):
            _Parser("alnlint").error(f"there is no command or file '{first}'{hint}")
        first, rest = "check", list(arguments)
    if first == "check":  # it starts sooner without the other commands
        return _check_parser(_Parser).parse_intermixed_args(rest)
    parser, commands = _parsers()
    if first == "stats":
        return commands[first].parse_intermixed_args(rest)
    return parser.parse_args(arguments)
