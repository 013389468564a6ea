"""The check of an RS(204,188) decoder on frames with 8 errors, as one would write it in cocotb.

Run as a script, it builds the RTL and runs the test below, which writes frames/s to a file.
"""

import os
import random
import sys
import time
from pathlib import Path

import cocotb
from cocotb.triggers import Timer

FRAMES = 60
N, K, T = 204, 188, 8
POWERS = [1]
while len(POWERS) < 510:
    POWERS.append(min(POWERS[-1] << 1, POWERS[-1] << 1 ^ 0x11D))
LOGS = {power: log for log, power in enumerate(POWERS[:255])}


def times(a, b):
    return POWERS[LOGS[a] + LOGS[b]] if a and b else 0


GENERATOR = [1]
for root in POWERS[: 2 * T]:
    GENERATOR = [a ^ times(b, root) for a, b in zip([*GENERATOR, 0], [0, *GENERATOR])]


def encode(data):
    word = data + [0] * (N - K)
    for i in range(K):
        for j, tap in enumerate(GENERATOR[1:], i + 1):
            word[j] ^= times(tap, word[i])
    return data + word[K:]


@cocotb.test()
async def stream(dut):
    half_cycle = Timer(5, "ns")
    dut.aclk.value = dut.s_tvalid.value = 0
    dut.m_tready.value = 1
    for level in (1, 0, 1):
        dut.aresetn.value = level
        await half_cycle
    rng = random.Random(1)
    began = time.perf_counter()
    for _ in range(FRAMES):
        data = list(rng.randbytes(K))
        word = encode(data)
        for place in rng.sample(range(N), T):
            word[place] ^= rng.randrange(1, 256)
        got = []
        while len(got) < K:
            dut.s_tvalid.value = bool(word)
            dut.s_tdata.value = word[0] if word else 0
            dut.s_tlast.value = len(word) == 1
            dut.aclk.value = 0
            await half_cycle
            if word and dut.s_tready.value:
                word.pop(0)
            if dut.m_tvalid.value:
                got.append(int(dut.m_tdata.value))
            dut.aclk.value = 1
            await half_cycle
        assert (got, int(dut.m_fail.value), int(dut.m_error_count.value)) == (data, 0, T)
    Path(os.environ["RATE_FILE"]).write_text(str(FRAMES / (time.perf_counter() - began)))


if __name__ == "__main__":
    from cocotb.runner import get_runner

    top = "dvb_rs_decoder"
    runner = get_runner("verilator")
    runner.build(
        verilog_sources=[Path(__file__).resolve().parents[1] / f"designs/streams/dvb/{top}.v"],
        hdl_toplevel=top,
        build_args=["-O3", "--timescale", "1ns/1ns", "-Wno-fatal"],
        build_dir=sys.argv[1],
    )
    runner.test(test_module=Path(__file__).stem, hdl_toplevel=top)
