"""The harness's streaming check of the decoder, as one would write it in cocotb.

Run as a script, it builds the RTL and runs the test below, which writes frames/s to a file.
"""

import binascii
import itertools
import os
import random
import sys
import time
from collections import deque
from functools import reduce
from operator import xor
from pathlib import Path

import cocotb
from cocotb.triggers import Timer

FRAMES = 20_000
LATENCY = 2
INFO = [i for i in range(2, 64) if i.bit_count() <= 3]
FROZEN = sum(1 << i for i in range(64) if i not in INFO)
HALVES = [sum(1 << i for i in range(64) if not i >> s & 1) for s in range(6)]


def transform(word):
    for stage, half in enumerate(HALVES):
        word ^= (word & half) << (1 << stage)
    return word


def build_u(data):
    info = data << 16 | binascii.crc_hqx(data.to_bytes(3, "big"), 0)
    return sum((info >> (39 - k) & 1) << position for k, position in enumerate(INFO))


ROWS = [transform(1 << i) for i in range(64)]
ERRORS = [reduce(xor, rows, 0) for n in range(4) for rows in itertools.combinations(ROWS, n)]
CORRECTIONS = {error & FROZEN: error for error in ERRORS}


def decode(rx):
    u = transform(rx)
    if u & FROZEN not in CORRECTIONS:
        return 0, 0
    u ^= CORRECTIONS[u & FROZEN]
    data = sum((u >> position & 1) << (23 - k) for k, position in enumerate(INFO[:24]))
    return (1, data) if build_u(data) == u else (0, 0)


@cocotb.test()
async def stream(dut):
    half_cycle = Timer(5, "ns")
    dut.clk.value = dut.start.value = 0
    for level in (1, 0, 1):
        dut.rst_n.value = level
        await half_cycle

    def outputs():
        return int(dut.done.value), int(dut.valid.value), int(dut.data_out.value)

    rng = random.Random(1)
    in_flight = deque([(0, 0, 0)] * LATENCY)
    last = outputs()
    dut.start.value = 1
    began = time.perf_counter()
    for flips in itertools.islice(itertools.combinations(range(64), 5), FRAMES):
        rx = transform(build_u(rng.getrandbits(24))) ^ sum(1 << bit for bit in flips)
        in_flight.append((1, *decode(rx)))
        dut.rx.value = rx
        dut.clk.value = 0
        await half_cycle
        assert outputs() == last
        dut.clk.value = 1
        await half_cycle
        last = outputs()
        assert last == in_flight.popleft()
    Path(os.environ["RATE_FILE"]).write_text(str(FRAMES / (time.perf_counter() - began)))


if __name__ == "__main__":
    from cocotb.runner import get_runner

    rtl = Path(__file__).resolve().parents[2] / "rtl"
    top = "polar64_crc16_decoder"
    runner = get_runner("verilator")
    runner.build(
        verilog_sources=[rtl / "polar_common_pkg.sv", rtl / f"{top}.sv"],
        hdl_toplevel=top,
        build_args=["-O3", "--timescale", "1ns/1ns"],
        build_dir=sys.argv[1],
    )
    runner.test(test_module=Path(__file__).stem, hdl_toplevel=top)
