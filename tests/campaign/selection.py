"""Seeded choices of mutants. They go by hashes of ids, so a new design disturbs little."""

import hashlib
from collections import defaultdict

SIZE = 560


def rank(seed, name):
    return hashlib.sha256(f"{seed}:{name}".encode()).digest()


def spread(mutants, count, seed):
    """Takes one mutant of each kind from each design, then a second, and so on."""
    groups = defaultdict(list)
    for mutant in sorted(mutants, key=lambda mutant: rank(seed, mutant.id)):
        groups[f"{mutant.design.name}:{mutant.kind}"].append(mutant)
    order = {
        mutant.id: (turn, rank(seed, name))
        for name, group in groups.items()
        for turn, mutant in enumerate(group)
    }
    chosen = set(sorted(order, key=order.get)[:count])
    return [mutant for mutant in mutants if mutant.id in chosen]


def default_selection(mutants):
    """The same whatever --seed says, so that legal.txt covers every sample of it."""
    return spread(mutants, SIZE, "selection")
