"""The `framerel` command. Each command imports what it needs, so that the others start quickly."""

import argparse
import io
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from framerel import FramerelError, __version__
from framerel_addin.cells.languages import LANGUAGES
from framerel_addin.hosts.files import FileError, write_atomically
from framerel_addin.templates import NAMES

if TYPE_CHECKING:
    from framerel_addin.hosts.recalculator.report import Report

REFUSED, FAILED, INTERRUPTED = 1, 2, 130
_PROFILE_HELP = "LibreOffice's profile, the folder that holds `user`, if it is not in the usual place"
_MOST_WORKERS = 61
"""Windows can wait on no more processes."""


def _new(options: argparse.Namespace) -> int:
    from framerel_addin.hosts.new_workbook import build

    if options.file.suffix.lower() != ".xlsx":
        raise FileError(f"{options.file} must end in .xlsx")
    if options.file.exists() and not options.force:
        raise FileError(f"{options.file} exists; add --force to overwrite it")
    data, report = build(options.name, options.lang, options.blank)
    write_atomically(options.file, data)
    return _show(options.file, report)


def _show(path: Path, report: "Report") -> int:
    print(f"{path}: {report.formulas} formulas calculated")
    for line in report.problems:
        print(f"  {line}")
    if report.other_errors:
        print(f"  other error values ({len(report.other_errors)}): {', '.join(report.other_errors[:10])}")
    if report.verdict:
        print(f"  Verdict: {report.verdict}")
    return REFUSED if report.problems else 0


def _recalculate(job: tuple[Path, Path]) -> "Report | str":
    from framerel_addin.hosts.recalculator.recalculate import recalculate_file

    try:
        return recalculate_file(*job)
    except FramerelError as error:
        return str(error)


def _in_parallel(jobs: list[tuple[Path, Path]], workers: int) -> Iterator["Report | str"]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    from tqdm import tqdm

    pool = ProcessPoolExecutor(max(1, min(workers, len(jobs), _MOST_WORKERS)), get_context("spawn"))
    try:
        yield from list(tqdm(pool.map(_recalculate, jobs), total=len(jobs), unit="workbook"))
    finally:
        pool.shutdown(cancel_futures=True)


def _calc(options: argparse.Namespace) -> int:
    # The Windows shell leaves *.xlsx to the program.
    sources = [
        found
        for path in options.files
        for found in (sorted(path.parent.glob(path.name)) if "*" in path.name else []) or [path]
    ]
    output: Path = options.output
    if len(sources) == 1 and not output.is_dir():
        if output.suffix.lower() != sources[0].suffix.lower() and sources[0].suffix.lower() in (".xlsx", ".xlsm"):
            raise FileError(f"{output} must be a folder that exists, or end in {sources[0].suffix} as the input does")
        jobs = [(sources[0], output)]
    else:
        if output.is_file() or output.suffix.lower() in (".xlsx", ".xlsm"):
            raise FileError(f"with several workbooks, -o names a folder; found {output}")
        if len({path.name.casefold() for path in sources}) < len(sources):
            raise FileError("two workbooks have the same name, so one would overwrite the other")
        output.mkdir(parents=True, exist_ok=True)
        jobs = [(source, output / source.name) for source in sources]
    results = map(_recalculate, jobs) if len(jobs) == 1 else _in_parallel(jobs, options.jobs)
    return max(
        [
            _fail(result) if isinstance(result, str) else _show(job[1], result)
            for job, result in zip(jobs, results, strict=True)
        ]
    )


def _repair(options: argparse.Namespace) -> int:
    from framerel_addin.hosts.repair import repair_file

    target = options.output or options.file
    done = repair_file(options.file, target)
    print(
        f"{target}: formulas repaired: {done.formulas}" if done.formulas else f"{options.file}: no formula needs repair"
    )
    if done.has_newer_operators:
        print("  Some formulas have Excel's @ or #, which Calc 7 shows as #NAME?. Remove those signs in Excel.")
    return 0


def _bundle(options: argparse.Namespace) -> int:
    from framerel_addin.hosts.windows.bundle import write_bundle

    write_bundle(options.file, options.python)
    print(f"Wrote {options.file}. Unpack it on each PC, and double-click install.cmd.")
    return 0


def _eval(options: argparse.Namespace) -> int:
    from framerel_addin.hosts.recalculator.one_formula import evaluate_formula

    rows, causes = evaluate_formula(options.formula)
    for row in rows:
        print("\t".join(f"{value:.12g}" if isinstance(value, float) else str(value) for value in row))
    for cause in causes:
        _fail(cause)
    return REFUSED if causes else 0


def _functions(options: argparse.Namespace) -> int:
    from framerel_addin.functions.catalogue import TOPICS, find

    if options.name:
        print(find(options.name).describe())
        return 0
    for topic, functions in TOPICS.items():
        print(topic, *(f"  {function.signature}\n      {function.summary}" for function in functions), "", sep="\n")
    print("For arguments and items: framerel functions NAME")
    return 0


def _install(options: argparse.Namespace) -> int:
    from framerel_addin.hosts.excel import addin
    from framerel_addin.hosts.libreoffice import profile

    if options.host == "excel":
        print(addin.uninstall() if options.remove else addin.install(options.output))
    else:
        print((profile.uninstall if options.remove else profile.install)(options.profile or profile.default_profile()))
    return 0


def _doctor(options: argparse.Namespace) -> int:
    from framerel_addin.hosts.doctor import examine
    from framerel_addin.hosts.libreoffice.profile import default_profile

    status = 0
    for finding in examine(options.profile or default_profile()):
        print(finding, flush=True)
        if finding.sound is False:
            status = REFUSED
    return status


def _fail(cause: str) -> int:
    print(f"framerel: {cause}", file=sys.stderr)
    return FAILED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "framerel",
        description="Reliability of steel members, frames and trusses in spreadsheet cells.",
        epilog="Exit status: 0 done, 1 a cell was refused or a check failed, 2 the command could not run.",
    )
    parser.add_argument("--version", action="version", version=f"framerel {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    new = commands.add_parser("new", help="write a template with its values computed")
    new.add_argument("name", choices=(*NAMES, "selftest"))
    new.add_argument("file", type=Path)
    new.add_argument("--lang", choices=LANGUAGES, default="en")
    new.add_argument("--blank", action="store_true", help="leave the example out")
    new.add_argument("-f", "--force", action="store_true", help="overwrite the file")
    new.set_defaults(run=_new)

    calc = commands.add_parser("calc", help="recalculate workbooks with no office suite")
    calc.add_argument("files", nargs="+", type=Path)
    calc.add_argument("-o", "--output", type=Path, required=True, help="a file; for several workbooks, a folder")
    calc.add_argument("-j", "--jobs", type=int, default=os.cpu_count() or 1, help="workbooks at a time")
    calc.set_defaults(run=_calc)

    repair = commands.add_parser("repair", help="make a workbook that Excel has saved compute in LibreOffice too")
    repair.add_argument("file", type=Path)
    repair.add_argument("-o", "--output", type=Path, help="another file to write; by default, the same one")
    repair.set_defaults(run=_repair)

    bundle = commands.add_parser("bundle", help="write one zip file that installs on Windows with no internet")
    bundle.add_argument("file", type=Path)
    bundle.add_argument(
        "--python", action="append", metavar="VERSION", help="such as 3.13, and again for more; by default, all"
    )
    bundle.set_defaults(run=_bundle)

    evaluate = commands.add_parser("eval", help="evaluate one formula")
    evaluate.add_argument("formula")
    evaluate.set_defaults(run=_eval)

    functions = commands.add_parser("functions", help="list the functions, or explain one")
    functions.add_argument("name", nargs="?")
    functions.set_defaults(run=_functions)

    doctor = commands.add_parser("doctor", help="check the installation, link by link")
    doctor.add_argument("--profile", type=Path, help=_PROFILE_HELP)
    doctor.set_defaults(run=_doctor)

    for verb, text in (("install", "put the functions into"), ("uninstall", "take the functions out of")):
        command = commands.add_parser(verb, help=f"{text} Excel or LibreOffice")
        command.set_defaults(run=_install, remove=verb == "uninstall")
        hosts = command.add_subparsers(dest="host", required=True)
        excel = hosts.add_parser("excel")
        if verb == "install":
            excel.add_argument("--output", type=Path, help="only build the add-in, as this .xlam file")
        hosts.add_parser("libreoffice").add_argument("--profile", type=Path, help=_PROFILE_HELP)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe or a file on Windows gets the system's code page, which has no β.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    options = _parser().parse_args(arguments)
    try:
        return options.run(options)
    except BrokenPipeError:
        return 0
    except (FramerelError, OSError) as error:
        return _fail(str(error))
    except KeyboardInterrupt:
        _fail("interrupted; every file is whole")
        return INTERRUPTED
