"""Says whether a mutant differs from the sound design at its ports. It uses nothing of eccsim.

Yosys builds a miter of each top module that the change can reach, and SAT decides it: wholly
without a clock, and else for CYCLES cycles of any inputs, from registers at zero. Where SAT is too
slow, random simulation of the miter stands in. An x or an undriven net may take any value.
Whatever cannot be decided counts as differing.
"""

import hashlib
import json
import os
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

import process
import simulation
from designs import ROOT, SOURCES
from verilog import Source

CYCLES = 12
SIMULATED_CYCLES = 64
SAT_SECONDS = 30
READ_SECONDS = 300

READ = """
read_slang -j 1 --single-unit --compat vcs --allow-use-before-declare --unroll-limit 1000000 \
-Wno-index-oob -Wno-range-oob -Wno-range-width-oob --top {top} -f {side}.f
proc
flatten
memory_collect
memory_map -keepdc
opt_clean
select -assert-none t:$dlatch t:$adlatch t:$dlatchsr
async2sync
dffunmap
techmap
opt_expr -keepdc
opt_clean -purge
scc -expect 0
setundef -undriven -anyseq
rename {top} {side}
design -stash {side}
"""
MITER = """
design -copy-from sound sound
design -copy-from mutant mutant
miter -equiv -flatten sound mutant miter
hierarchy -top miter
techmap
opt_merge
opt_expr
opt_clean -purge
write_rtlil miter.il
"""
SAT = "read_rtlil miter.il\ntee -o sat.txt sat -prove trigger 0 -seq {cycles} -set-init-zero\n"
# AIGER makes an input of each undriven net.
TO_AIGER = """
read_rtlil miter.il
delete t:$anyseq t:$scopeinfo
aigmap
write_aiger -ascii -symbols miter.aag
"""


class Verdict(NamedTuple):
    differs: bool
    method: str


class Undecided(Exception):
    pass


def find_yosys(eccsim):
    """The start of a command that runs a script: from $YOSYS, `make yosys` or the PATH."""
    pinned = (ROOT / "cmake/yosys.pin").read_text().strip().replace("==", "-")
    builds = [os.environ.get("ECCSIM_BUILD"), eccsim.parent, ROOT / "build"]
    pythons = [f"{build}/pypi/{pinned}/bin/python" for build in builds if build]
    for name in [os.environ["YOSYS"]] if os.environ.get("YOSYS") else [*pythons, "yosys"]:
        if program := shutil.which(name):
            program = Path(program).absolute()
            if not program.name.startswith("python"):
                return [program, "-q", "-s"]
            script = "from pyosys import libyosys as y; y.run_pass('script ' + argv[1], y.Design())"
            return [program, "-I", "-c", f"from sys import argv; {script}"]
    return None


def tops_reached(mutant):
    modules = [m for path in mutant.design.files() for m in Source(path.read_text()).modules]
    names = {module.name for module in modules}
    inside = {m.name: {token.text for token in m.tokens} & names - {m.name} for m in modules}

    def reaches(name):
        return mutant.module in (None, name) or any(map(reaches, inside[name]))

    tops = names.difference(*inside.values())
    return [module for module in modules if module.name in tops and reaches(module.name)]


class Oracle:
    def __init__(self, yosys):
        self.yosys = yosys

    def judge(self, mutant, sources, folder):
        """Keeps the verdict in the mutant's folder, unless it is undecided."""
        code = [Path(__file__), Path(simulation.__file__)]
        texts = [path.read_text() for path in code + mutant.design.files()]
        key = hashlib.sha256(repr([texts, mutant.text, self.yosys]).encode()).hexdigest()
        memo = folder / "oracle.json"
        try:
            return Verdict(*json.loads(memo.read_text())[key])
        except (OSError, ValueError, KeyError):
            pass
        try:
            verdict = self._compare(mutant, sources)
        except Undecided as reason:
            return Verdict(True, f"undecided: {reason}")
        memo.write_text(json.dumps({key: verdict}))
        return verdict

    def _compare(self, mutant, sources):
        methods = set()
        with tempfile.TemporaryDirectory(prefix="oracle-") as name:
            scratch = Path(name)
            for side, paths in ("sound", mutant.design.files(SOURCES)), ("mutant", sources):
                (scratch / f"{side}.f").write_text("".join(f'"{path}"\n' for path in paths))
            for top in tops_reached(mutant):
                verdict = self._compare_top(top.name, scratch)
                if verdict.differs:
                    return verdict
                methods.add(verdict.method)
        if not methods:
            raise Undecided("no top module")
        return Verdict(False, max(methods, key=["SAT", "bounded SAT", "simulation"].index))

    def _compare_top(self, top, scratch):
        reads = [READ.format(top=top, side=side) for side in ("sound", "mutant")]
        if not self._run("".join(reads) + MITER, scratch, READ_SECONDS):
            raise Undecided("Yosys is too slow to read it")
        clocked = "cell $_DFF" in (scratch / "miter.il").read_text()
        if self._run(SAT.format(cycles=CYCLES if clocked else 1), scratch, SAT_SECONDS):
            proved = "no model found: SUCCESS" in (scratch / "sat.txt").read_text()
            return Verdict(not proved, "bounded SAT" if clocked else "SAT")
        if not self._run(TO_AIGER, scratch, READ_SECONDS):
            raise Undecided("Yosys is too slow to write the miter")
        aiger = (scratch / "miter.aag").read_text()
        return Verdict(simulation.finds_difference(aiger, SIMULATED_CYCLES), "simulation")

    def _run(self, script, scratch, seconds):
        """False if time ran out."""
        (scratch / "script.ys").write_text(script)
        code, output = process.run([*self.yosys, "script.ys"], scratch, seconds)
        if code:
            errors = [line for line in output.splitlines() if "error" in line.lower()]
            raise Undecided(errors[0] if errors else process.last_line(output))
        return code == 0
