"""Seeded random simulation of a miter in ASCII AIGER, with a run in each bit of an integer."""

import random
import re

RUNS = 1 << 14
ALL = (1 << RUNS) - 1


def finds_difference(aiger, cycles):
    lines = aiger.splitlines()
    top, *counts = map(int, lines[0].split()[1:6])
    rows = iter(lines[1:])
    inputs, latches, outputs, gates = (
        [[int(word) for word in next(rows).split()] for _ in range(count)] for count in counts
    )
    port_of = dict(re.findall(r"^i(\d+) ([^\s\[]+)", aiger, re.MULTILINE))
    generator = random.Random(1)

    def noise():
        return generator.getrandbits(RUNS)

    # In each run a port is mostly low, mostly high or even, so resets of either polarity rest.
    biases = {port: (noise(), noise()) for port in [None, *sorted(set(port_of.values()))]}
    values = [0] * (top + 1)

    def value(literal):
        return values[literal >> 1] ^ ALL if literal & 1 else values[literal >> 1]

    for latch, _, *initial in latches:
        values[latch >> 1] = ALL if initial == [1] else 0
    for _ in range(cycles):
        for number, (literal,) in enumerate(inputs):
            even, high = biases[port_of.get(str(number))]
            rare = noise() & noise() & noise() & noise()
            values[literal >> 1] = even & noise() | (even ^ ALL) & (rare ^ high)
        for gate, left, right in gates:
            values[gate >> 1] = value(left) & value(right)
        if any(value(literal) for (literal,) in outputs):
            return True
        for latch, following in [(row[0], value(row[1])) for row in latches]:
            values[latch >> 1] = following
    return False
