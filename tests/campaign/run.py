#!/usr/bin/env python3
"""Mutates the legal test designs, and fails if eccsim passes a mutant that differs.

Exit codes: 0 passed; 1 the campaign failed; 2 wrong usage or a missing tool.
"""

import argparse
import os
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatchcase
from pathlib import Path

import report
from designs import legal_designs
from listing import Listing
from mutants import mutants_of
from oracle import Oracle, find_yosys
from selection import default_selection, spread
from trial import LEGAL, NOT_COMPILING, Trials

FEWEST = 500  # that must compile in a full run


def positive(text):
    if int(text) < 1:
        raise ValueError
    return int(text)


def make_parser():
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("eccsim", metavar="ECCSIM")
    add("--all", action="store_true", help="every mutant, not the fixed selection")
    add("--only", metavar="GLOB", help="of those, the ids that match")
    add("--count", type=positive, metavar="N", help="of those, a seeded sample")
    add("--seed", type=int, default=1, metavar="S", help="of the sample (default 1)")
    add("--jobs", type=positive, default=1, metavar="J", help="mutants at a time (default 1)")
    add("--command", choices=("check", "prove"), default="check")
    add("--keep", type=Path, metavar="DIR", help="keep mutants, logs and verdicts, for fast reruns")
    add("--report", type=Path, metavar="FILE.json", help="write every result")
    add("--legal", type=Path, default=Path(__file__).with_name("legal.txt"), metavar="FILE")
    add("--list", action="store_true", help="print the ids, and run nothing")
    return parser


def choose(mutants, options):
    chosen = mutants if options.all else default_selection(mutants)
    if options.only:
        chosen = [mutant for mutant in chosen if fnmatchcase(mutant.id, options.only)]
    return spread(chosen, options.count, options.seed) if options.count else chosen


def run_all(trials, chosen, jobs):
    """The sound designs go first: to reject the mutants of a rejected design shows nothing."""
    designs = list(dict.fromkeys(mutant.design for mutant in chosen))
    sound, results = {}, []
    pool = ThreadPoolExecutor(jobs)
    try:
        for design, (code, line) in zip(designs, pool.map(trials.sound, designs)):
            sound[design.name] = code, line
            if code != 0:
                print(f"note: the sound {design.name} gets exit {code}: {line}", flush=True)
        for result in pool.map(trials.mutated, chosen):
            results.append(result)
            if result.outcome in report.FAILURES:
                report.print_failure(result)
            if len(results) % 50 == 0:
                print(f"{len(results)} of {len(chosen)} done", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    return sound, results


def problems_of(sound, results, full):
    problems = []
    if failures := sum(result.outcome in report.FAILURES for result in results):
        problems.append(f"{failures} of {len(results)} mutants passed unexplained, or crashed")
    codes = [code for code, _ in sound.values()]
    if any(code not in (0, 1, 2) for code in codes):
        problems.append("eccsim crashed or hung on a sound design")
    elif 0 not in codes:
        problems.append("no sound design passes, so the mutants show nothing")
    compiling = sum(result.outcome != NOT_COMPILING for result in results)
    if full and compiling < FEWEST:
        problems.append(f"only {compiling} mutants compile, and {FEWEST} must")
    return problems


def main():
    parser = make_parser()
    options = parser.parse_args()
    mutants = [mutant for design in legal_designs() for mutant in mutants_of(design)]
    chosen = choose(mutants, options)
    if not chosen:
        parser.error("no mutant matches; --all looks beyond the fixed selection")
    if options.list:
        print("\n".join(mutant.id for mutant in chosen))
        return 0
    for program in options.eccsim, os.environ.get("VERILATOR") or "verilator":
        if not shutil.which(program):
            parser.error(f"{program} is not a program")
    eccsim = Path(shutil.which(options.eccsim)).absolute()
    yosys = find_yosys(eccsim)
    if not yosys:
        parser.error("the oracle needs Yosys with slang: run `make yosys`, or set $YOSYS")
    if options.report and not options.report.parent.is_dir():
        parser.error(f"there is no folder for {options.report}")
    try:
        listing = Listing(options.legal)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    if cache := os.environ.get("ECCSIM_CACHE_DIR"):  # eccsim runs in other folders
        os.environ["ECCSIM_CACHE_DIR"] = os.path.abspath(cache)

    with tempfile.TemporaryDirectory(prefix="campaign-") as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        trials = Trials(eccsim, options.command, folder, Oracle(yosys), listing)
        sound, results = run_all(trials, chosen, options.jobs)

    full, stale = not options.only and not options.count, []
    if full:
        stale = listing.stale([result.mutant.id for result in results if result.outcome == LEGAL])
    for glob in stale:
        print(f"stale in {options.legal.name}, as no mutant of this run needs it: {glob}")
    report.print_summary(results)
    if options.report:
        report.write_json(options.report, options.command, results, sound, stale)
    problems = problems_of(sound, results, full)
    print("FAIL: " + "; ".join(problems) if problems else "PASS: no unexplained mutant")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
