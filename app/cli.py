"""The `thrustline` command. Qt is imported only by the commands that draw."""

import argparse
import errno
import gc
import io
import json
import os
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import TextIO

import statics
from statics.base import units
from statics.base.disk import reason
from statics.base.handles import rounded_up
from statics.base.units import figure
from statics.design import sizing
from statics.editing.surveys.importing import imported
from statics.editing.surveys.shapes import PART_KINDS
from statics.formats import summary
from statics.formats.assumptions import version
from statics.formats.paper import paper_named, scale_named
from statics.results.assessing import assess
from statics.results.assessment import Assessment

from .base import examples, preflight
from .base.terminal import progress_on
from .base.threads import algebra_on_one_thread

# These are the exit statuses.
DONE = 0
FALLS = 1
BAD_INPUT = 2
FAILED = 3
CANCELLED = 130


def _write(stream: TextIO | None, text: str) -> None:
    """Write at once. If the reader has gone, as under `| head`, the command carries on unheard."""
    if stream is None:  # there is no console
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
            raise
        # Otherwise Python would fail again, when it flushes the stream at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _say(line: str) -> None:
    _write(sys.stdout, f"{line}\n")


def _analysed(file: Path) -> Assessment:
    with progress_on(sys.stderr):
        model = statics.load(file)
    with _naming_file(file):
        return assess(model)


@contextmanager
def _naming_file(file: Path) -> Iterator[None]:
    """Put the file's name at the start of any ModelError that is raised within."""
    try:
        yield
    except statics.ModelError as error:
        raise statics.ModelError(f"{file}: {error}") from None


def _size(arguments: argparse.Namespace) -> int:
    model = _analysed(arguments.file).model
    with _naming_file(arguments.file), progress_on(sys.stderr):
        address = sizing.by_name(model, arguments.part)
        found = sizing.sized(
            model, address, arguments.vary, arguments.factor, arguments.stress, arguments.alone
        )
    if arguments.json:
        _say(json.dumps({"value": found and found.value, "unit": found and found.unit}))
    elif found is None:
        _say(f"No {arguments.vary} of “{arguments.part}” reaches that.")
    else:
        least = figure(found.value and rounded_up(found.value, 4), found.unit, 4)
        remark = found.remark(arguments.factor)
        _say(f"Least {arguments.vary} of “{arguments.part}”: {least}.{remark}")
    return FALLS if found is None else DONE


def _check(arguments: argparse.Namespace) -> int:
    result = _analysed(arguments.file)
    with units.using("m" if arguments.json else result.model.view.units), progress_on(sys.stderr):
        text = summary.as_json(result) if arguments.json else summary.as_text(result)
    _say(text)
    return DONE if result.stands else FALLS


@contextmanager
def _writing(out: Path, model: statics.Model) -> Iterator[None]:
    """Use the model's units, and turn a failure to write into a ModelError."""
    try:
        with units.using(model.view.units), progress_on(sys.stderr):
            yield
    except OSError as error:
        raise statics.ModelError(f"{out}: not written: {reason(error)}.") from None


def _export(arguments: argparse.Namespace) -> int:
    result = _analysed(arguments.file)
    paper = paper_named(arguments.sheet)
    scale = scale_named(arguments.scale)
    preflight.for_drawing()
    from .export.files import export_alone
    from .export.sheet import Layout

    with _writing(arguments.out, result.model):
        export_alone(result, arguments.out, Layout(paper, scale))
    return DONE


def _report(arguments: argparse.Namespace) -> int:
    result = _analysed(arguments.file)
    preflight.for_drawing()
    from .export.files import start_fonts
    from .export.report import write_report

    start_fonts()
    with _writing(arguments.out, result.model):
        write_report(result, arguments.out)
    return DONE


def _import(arguments: argparse.Namespace) -> int:
    file = arguments.file
    out = arguments.out
    if out.suffix.lower() != ".toml":
        raise statics.ModelError(f"{out}: a model's name ends in .toml.")
    with _naming_file(file):
        model, notes = imported(
            file,
            arguments.kind,
            arguments.unit,
            scale_named(arguments.scale),
            arguments.unit_weight,
            arguments.voussoirs,
            arguments.gap,
        )
    with _writing(out, model):
        statics.save(model, out)
    _say("\n".join(notes))
    return DONE


def _examples(arguments: argparse.Namespace) -> int:
    folder = examples.LESSONS if arguments.lessons else examples.EXAMPLES
    if arguments.folder is not None:
        skipped = examples.copy_to(arguments.folder, folder)
        count = len(examples.names(folder)) - len(skipped)
        _say(f"{count} {folder} are in {arguments.folder}.")
        for name in skipped:
            _say(f"{name} differs from the one that is there, which is left as it is.")
        return DONE
    for group, entries in examples.groups().items():
        names = [entry.name for entry in entries if entry.folder == folder]
        if names:
            _say(group)
        for name in names:
            _say(f"  {name:<30}{examples.title(name, folder)}")
    return DONE


def _open(arguments: argparse.Namespace) -> int:
    if arguments.file and arguments.file.suffix.lower() in (".dxf", ".svg", ".csv"):
        raise statics.ModelError(
            f"{arguments.file}: this is a drawing, not a model. Use thrustline import, or "
            "File → Import in the window."
        )
    model = statics.load(arguments.file) if arguments.file else None
    preflight.for_window()
    gc.disable()  # it would walk all that is being loaded, again and again
    from .start import run

    return run(model, arguments.file)


class _PrintVersion(argparse.Action):
    """Looks the version up only when asked, since that would slow every start."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        _say(version())
        parser.exit()


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    """The parser, and the names of its commands."""
    parser = argparse.ArgumentParser(
        prog="thrustline",
        usage="thrustline [FILE]\n       thrustline COMMAND ...",
        description="Graphic statics for masonry. With no command, it opens the window.",
        epilog="Exit status: 0 done, or it stands; 1 it does not stand; 2 bad input; 3 no answer.",
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="print the version")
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
    export.add_argument(
        "out", metavar="OUT", type=Path, help="ends in .pdf, .svg, .png, .dxf or .csv"
    )
    export.add_argument("--scale", default="fit", help="100 for 1:100, or fit (default)")
    export.add_argument("--sheet", default="A3", help="A4, A3 (default), A4-portrait, Letter …")
    export.set_defaults(run=_export)

    report = commands.add_parser("report", help="write the calculation report")
    report.add_argument("file", metavar="FILE", type=Path)
    report.add_argument("out", metavar="OUT.pdf", type=Path)
    report.set_defaults(run=_report)

    read = commands.add_parser("import", help="make a model of a drawing's closed outlines")
    read.add_argument("file", metavar="DRAWING", type=Path, help="DXF, SVG, or CSV of points")
    read.add_argument("out", metavar="OUT.toml", type=Path)
    read.add_argument(
        "--as",
        dest="kind",
        choices=PART_KINDS,
        default="block",
        help="auto: each by its shape; default: block",
    )
    read.add_argument(
        "--unit", help="of the drawing, in place of its own: m, cm, mm, ft, in, pt or px"
    )
    read.add_argument("--scale", default="1", help="50 if it is drawn at 1:50")
    read.add_argument("--unit-weight", type=float, metavar="KN_M3", help="default: 20")
    read.add_argument("--voussoirs", type=int, default=60, help="in each arch; default: 60")
    read.add_argument("--gap", type=float, metavar="M", help="the widest joint; default: 0.024")
    read.set_defaults(run=_import)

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

    listing = commands.add_parser("examples", help="list the examples, or copy them to a folder")
    listing.add_argument("folder", metavar="FOLDER", type=Path, nargs="?")
    listing.add_argument("--lessons", action="store_true", help="the lessons instead")
    listing.set_defaults(run=_examples)
    return parser, list(commands.choices)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command that the arguments name, and return the exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # An old console cannot show every name, and an unset locale only claims to be ASCII.
            encoding = "utf-8" if stream.encoding == "ascii" else stream.encoding
            stream.reconfigure(encoding=encoding, errors="replace")
    parser, commands = _parser()
    is_only_a_file = len(words) == 1 and words[0] not in commands and not words[0].startswith("-")
    if not words or is_only_a_file:
        words.insert(0, "open")
    arguments = _parsed(parser, words)
    try:
        with algebra_on_one_thread():
            return int(arguments.run(arguments))
    except KeyboardInterrupt:
        return _fail(CANCELLED, "cancelled.")
    except (statics.ModelError, preflight.CannotStart) as error:
        return _fail(BAD_INPUT, str(error))
    except statics.SolverError as error:
        return _fail(FAILED, f"{arguments.file}: no verdict: {error}.")
    except Exception:  # Python's own status for a crash is 1, which here would be a verdict
        return _fail(FAILED, f"a fault in the program:\n{traceback.format_exc()}")


def _parsed(parser: argparse.ArgumentParser, words: Sequence[str]) -> argparse.Namespace:
    """The arguments. The parser's help and complaints go through `_write`, as all output does."""
    out = io.StringIO()
    errors = io.StringIO()
    try:
        with redirect_stdout(out), redirect_stderr(errors):
            return parser.parse_args(words)
    finally:
        _write(sys.stdout, out.getvalue())
        _write(sys.stderr, errors.getvalue())


def _fail(status: int, message: str) -> int:
    _write(sys.stderr, f"thrustline: {message}\n")
    return status
