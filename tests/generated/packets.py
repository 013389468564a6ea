"""Writes beats.hex for tb_crc, and prints what zlib makes of each packet, as the bench would."""

import random
import zlib
from pathlib import Path

LANES = 8
RESIDUE = 0x2144DF1C

rng = random.Random(1)
beats = []
for length in range(1, 100):
    packet = rng.randbytes(length)
    if length % 3 == 0:
        packet += zlib.crc32(packet).to_bytes(4, "little")
    print(f"{zlib.crc32(packet):08x} {int(zlib.crc32(packet) == RESIDUE)}")
    for at in range(0, len(packet), LANES):
        kept = packet[at : at + LANES]
        data = int.from_bytes(kept + rng.randbytes(LANES - len(kept)), "little")
        beats.append(f"{int(at + LANES >= len(packet))}{(1 << len(kept)) - 1:02x}{data:016x}\n")
Path("beats.hex").write_text("".join(beats))
