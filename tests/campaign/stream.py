#!/usr/bin/env python3
"""Mutants of the Euclid pair, under the binding of the sound design: stream.py ECCSIM COUNT [SEED]

Each must fail, or be listed in stream-equivalent.txt with the reason why no frame can tell it apart.
"""

import random
import re
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatch
from pathlib import Path

from designs import DESIGNS, Design
from mutants import mutants_of
from process import last_line, run

TWINS = re.compile(r"^`ifdef.*?^(?:`else\n(.*?)^)?`endif\n", re.M | re.S)
SECONDS = 120


def without_twins(text):
    """Keeps the numbers of the lines."""

    def sound(twin):
        kept = twin[1] or ""
        return "\n" * (twin[0].count("\n") - kept.count("\n") - 1) + kept + "\n"

    return TWINS.sub(sound, text)


def outcome_of(mutant, eccsim, work, equivalent):
    folder = work / mutant.folder_name()[-120:]
    check = ["check", "--rtl", *mutant.write(folder), "--binding", work / "binding.toml"]
    code, output = run(
        [eccsim, *check, "--fail-fast", "--jobs", 1, "--frames", 3000], folder, SECONDS
    )
    name = mutant.id.rpartition("/")[2]
    listed = any(fnmatch(name, pattern) for pattern in equivalent)
    if code == 1 and not listed:
        return "caught"
    if code == 0 and listed:
        return "equivalent"
    if code == 2 and "%Error" in output:
        return "not compiling"
    print(f"{name}: exit {code}: {mutant.changes()[0][1]}\n  {last_line(output)[:200]}", flush=True)
    return "unexplained"


def main(eccsim, count, seed="1"):
    eccsim = Path(eccsim).resolve()
    listing = Path(__file__).with_name("stream-equivalent.txt").read_text().splitlines()
    equivalent = [line.partition("|")[0] for line in listing if not line.startswith("#")]
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "sound").mkdir()
        text = (DESIGNS / "streams/euclid/design.v").read_text()
        (work / "sound/design.v").write_text(without_twins(text))
        save = ["check", "--rtl", "sound", "--frames", 50, "--save-binding", "binding.toml"]
        if run([eccsim, *save], work, SECONDS)[0] != 0:
            sys.exit("the sound design does not pass")
        mutants = list(mutants_of(Design(str(work / "sound"))))
        random.Random(int(seed)).shuffle(mutants)
        with ThreadPoolExecutor(2) as pool:
            chosen = mutants[: int(count)]
            outcomes = Counter(pool.map(lambda m: outcome_of(m, eccsim, work, equivalent), chosen))
    print(f"{len(chosen)} of {len(mutants)} mutants: {dict(outcomes)}")
    sys.exit(1 if outcomes["unexplained"] else 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
