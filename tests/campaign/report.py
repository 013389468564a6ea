"""Prints the results of a campaign, and writes them as JSON."""

import json
from collections import Counter

from trial import CRASHED, EQUIVALENT, OUTCOMES, UNEXPLAINED

FAILURES = (UNEXPLAINED, CRASHED)


def print_failure(result):
    print(f"{result.outcome}: {result.mutant.id}")
    for old, new in result.mutant.changes():
        print(f"  - {old}\n  + {new}")
    if result.verdict:
        print(f"  oracle: differs ({result.verdict.method})")
    print(f"  eccsim (exit {result.code}): {result.last_line}", flush=True)


def summary(results):
    counts = Counter(result.outcome for result in results)
    return {"mutants": len(results), **{outcome: counts[outcome] for outcome in OUTCOMES}}


def print_summary(results):
    for name, count in summary(results).items():
        print(f"{name:<20}{count:>6}")
    print("The oracle judged only the mutants with exit 0; others may be equivalent too.")
    methods = Counter(result.verdict.method for result in results if result.outcome == EQUIVALENT)
    if methods:
        print("Equivalent by", ", ".join(f"{name}: {n}" for name, n in sorted(methods.items())))


def write_json(path, command, results, sound, stale):
    mutants = [
        {
            "id": result.mutant.id,
            "design": result.mutant.design.name,
            "kind": result.mutant.kind,
            "changes": result.mutant.changes(),
            "outcome": result.outcome,
            "exit": result.code,
            "last_line": result.last_line,
            "oracle": result.verdict and result.verdict._asdict(),
            "reason": result.reason,
        }
        for result in results
    ]
    report = {
        "command": command,
        "summary": summary(results),
        "sound": {name: {"exit": code, "last_line": line} for name, (code, line) in sound.items()},
        "stale": stale,
        "mutants": mutants,
    }
    path.write_text(json.dumps(report, indent=1) + "\n")
