"""Runs eccsim on one design or mutant, and names the outcome."""

import os
import re
import tempfile
from dataclasses import dataclass

import process
from designs import SOURCES
from mutants import Mutant
from oracle import Verdict

SECONDS = 900
BUILD_ERROR = re.compile(r"Verilator cannot|the C\+\+ compiler failed|%Error")

NOT_COMPILING = "not compiling"
EQUIVALENT = "exit 0 equivalent"
LEGAL = "exit 0 listed legal"
UNEXPLAINED = "exit 0 unexplained"
CRASHED = "crashed or hung"
OUTCOMES = (NOT_COMPILING, "exit 1", "exit 2", EQUIVALENT, LEGAL, UNEXPLAINED, CRASHED)


@dataclass
class Result:
    mutant: Mutant
    outcome: str
    code: int | None
    last_line: str
    verdict: Verdict | None = None
    reason: str | None = None


class Trials:
    def __init__(self, eccsim, command, folder, oracle, listing):
        self.eccsim, self.command, self.folder = eccsim, command, folder
        self.oracle, self.listing = oracle, listing

    def _run(self, design, sources):
        with tempfile.TemporaryDirectory(prefix="trial-") as scratch:
            command = [self.eccsim, self.command, *design.flags, "--rtl", *sources]
            return process.run([*command, "--jobs", "1", "--out", scratch], scratch, SECONDS)

    def sound(self, design):
        code, output = self._run(design, design.files(SOURCES))
        return code, process.last_line(output)

    def mutated(self, mutant):
        folder = self.folder / mutant.folder_name()
        sources = mutant.write(folder)
        code, output = self._run(mutant.design, sources)
        (folder / f"{self.command}.log").write_text(output)
        result = Result(mutant, f"exit {code}", code, process.last_line(output))
        if code not in (0, 1, 2):
            result.outcome = CRASHED
        elif code == 2 and (BUILD_ERROR.search(output) or not compiles(sources, folder)):
            result.outcome = NOT_COMPILING
        elif code == 0:
            result.verdict = self.oracle.judge(mutant, sources, folder)
            result.outcome = EQUIVALENT
            if result.verdict.differs:
                result.reason = self.listing.reason_for(mutant.id)
                result.outcome = LEGAL if result.reason else UNEXPLAINED
        return result


def compiles(sources, folder):
    """Run in the mutant's folder, which has the headers."""
    verilator = os.environ.get("VERILATOR") or "verilator"
    return process.run([verilator, "--lint-only", "-Wno-fatal", *sources], folder, SECONDS)[0] == 0
