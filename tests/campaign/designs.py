"""Finds the legal test designs."""

from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DESIGNS = ROOT / "tests/designs"
SOURCES = (".sv", ".v")
HEADERS = (".svh", ".vh")
CRC = ("--core", "crc")


@dataclass(frozen=True)
class Design:
    name: str  # its folder under tests/designs
    flags: tuple = ()

    def files(self, suffixes=SOURCES + HEADERS):
        """Packages come first, as Verilator wants them."""
        paths = [path for path in (DESIGNS / self.name).iterdir() if path.suffix in suffixes]
        return sorted(paths, key=lambda path: ("endpackage" not in path.read_text(), path.name))


def legal_designs_of(topic):
    """Those that pass their first check as they stand, with no macro or parameter."""
    for path in DESIGNS.glob(f"{topic}/*/steps"):
        steps = path.read_text()
        checks = [line for line in steps.splitlines() if line.startswith("check ")]
        if steps.startswith("# Legal") and checks:
            command, _, expected = checks[0].partition("=>")
            if expected.split()[0] == "0" and (topic == "contract" or " -D " not in command):
                yield Design(f"{topic}/{path.parent.name}", CRC if "--core crc" in command else ())


def legal_designs():
    designs = [each for topic in ("block", "crc", "contract") for each in legal_designs_of(topic)]
    return sorted(designs, key=lambda design: design.name)
