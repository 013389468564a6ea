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


def block_designs():
    for line in (DESIGNS / "block/cases.txt").read_text().splitlines():
        if line.strip() and not line.startswith("#"):
            folder, flags, code = line.split("|")[:3]
            if code == "0" and not any(flag.startswith(("-G", "-D")) for flag in flags.split()):
                yield Design(f"block/{folder}")


def crc_designs():
    for folder in (DESIGNS / "crc").iterdir():
        if folder.is_dir():
            yield Design(f"crc/{folder.name}", CRC)


def contract_designs():
    for path in DESIGNS.glob("contract/*/steps"):
        steps = path.read_text()
        checks = [line for line in steps.splitlines() if line.startswith("check ")]
        if steps.startswith("# Legal") and checks:
            command, _, expected = checks[0].partition("=>")
            if expected.split("/")[0].split() == ["0"]:
                yield Design(f"contract/{path.parent.name}", CRC if "--core crc" in command else ())


def legal_designs():
    designs = {*block_designs(), *crc_designs(), *contract_designs()}
    return sorted(designs, key=lambda design: design.name)
