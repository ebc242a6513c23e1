"""The `thrustline` command. Qt is imported only by the commands that draw."""

import argparse
import io
import json
import os
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

import statics
from app import preflight
from statics.design import sizing
from statics.files import summary
from statics.files.disk import reason
from statics.units import figure

DONE, FALLS, BAD_INPUT, FAILED = 0, 1, 2, 3


def _analysed(file: Path) -> statics.Result:
    model = statics.load(file)
    with _about(file):
        return statics.analyse(model)


@contextmanager
def _about(file: Path) -> Iterator[None]:
    try:
        yield
    except statics.ModelError as error:
        raise statics.ModelError(f"{file}: {error}") from None


def _size(arguments: argparse.Namespace) -> int:
    model = _analysed(arguments.file).model
    with _about(arguments.file):
        address = sizing.by_name(model, arguments.part)
        found = sizing.sized(
            model, address, arguments.vary, arguments.factor, arguments.stress, arguments.alone
        )
    if arguments.json:
        print(json.dumps({"value": found and found.value, "unit": found and found.unit}))
    elif found is None:
        print(f"No {arguments.vary} of “{arguments.part}” reaches that.")
    else:
        print(f"Least {arguments.vary} of “{arguments.part}”: {figure(found.value, found.unit, 5)}")
    return FALLS if found is None else DONE


def _check(arguments: argparse.Namespace) -> int:
    result = _analysed(arguments.file)
    text = summary.as_json(result) if arguments.json else summary.as_text(result)
    try:
        print(text, flush=True)
    except BrokenPipeError:  # as under `| head`; the status still gives the verdict
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return DONE if result.stands else FALLS


def _export(arguments: argparse.Namespace) -> int:
    result = _analysed(arguments.file)
    preflight.for_drawing()
    from app.export.files import export_alone

    try:
        export_alone(result, arguments.out)
    except OSError as error:
        raise statics.ModelError(f"{arguments.out}: not written: {reason(error)}.") from None
    return DONE


def _open(arguments: argparse.Namespace) -> int:
    model = statics.load(arguments.file) if arguments.file else None
    preflight.for_window()
    from app.start import run

    return run(model, arguments.file)


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(
        prog="thrustline",
        usage="thrustline [FILE]\n       thrustline COMMAND ...",
        description="Graphic statics for masonry. With no command, it opens the window.",
        epilog="Exit status: 0 done, or it stands; 1 it does not stand; 2 bad input; 3 no answer.",
    )
    parser.add_argument("--version", action="version", version=version("thrustline"))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="thrustline")

    window = commands.add_parser("open", help="open the window (the default)")
    window.add_argument("file", metavar="FILE", type=Path, nargs="?")
    window.set_defaults(run=_open)

    check = commands.add_parser("check", help="print the verdict and the figures")
    check.add_argument("file", metavar="FILE", type=Path)
    check.add_argument("--json", action="store_true", help="print every figure, as JSON")
    check.set_defaults(run=_check)

    export = commands.add_parser("export", help="draw both diagrams into a file")
    export.add_argument("file", metavar="FILE", type=Path)
    export.add_argument("out", metavar="OUT", type=Path, help="ends in .svg or .png")
    export.set_defaults(run=_export)

    size = commands.add_parser("size", help="find the least size that reaches a safety factor")
    size.add_argument("file", metavar="FILE", type=Path)
    size.add_argument("--part", metavar="NAME", required=True, help="a part, or a named load")
    size.add_argument(
        "--vary", metavar="KEY", required=True, help="thickness, length, width, weight, force …"
    )
    size.add_argument(
        "--factor", metavar="F", type=float, default=1.0, help="1 the edge (default), 3 the kern"
    )
    size.add_argument("--stress", metavar="MPA", type=float, help="also keep within this stress")
    size.add_argument("--alone", action="store_true", help="the factor is of this part alone")
    size.add_argument("--json", action="store_true", help="print it as JSON")
    size.set_defaults(run=_size)
    return parser, list(commands.choices)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # An old console cannot show every name, and an unset locale only claims to be ASCII.
            encoding = "utf-8" if stream.encoding == "ascii" else stream.encoding
            stream.reconfigure(encoding=encoding, errors="replace")
    parser, commands = _parser()
    if not words or (len(words) == 1 and words[0] not in commands and words[0][:1] != "-"):
        words.insert(0, "open")
    arguments = parser.parse_args(words)
    try:
        return int(arguments.run(arguments))
    except (statics.ModelError, preflight.CannotStart) as error:
        status, message = BAD_INPUT, str(error)
    except statics.SolverError as error:
        status, message = FAILED, f"{arguments.file}: no verdict: {error}."
    except Exception:  # Python's own status for a crash is 1, which here would be a verdict
        status, message = FAILED, f"a fault in the program:\n{traceback.format_exc()}"
    print(f"thrustline: {message}", file=sys.stderr)
    return status
