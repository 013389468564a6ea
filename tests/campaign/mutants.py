"""Makes the mutants of a design, and writes them out."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from designs import HEADERS, SOURCES, Design
from verilog import Source, closing, ports, split

# An operator, its name, and what it becomes.
OPERATORS = {
    "^": ("xor", "|", "&"),
    "~^": ("xnor", "^"),
    "&": ("and", "|", "^"),
    "|": ("or", "&", "^"),
    "&&": ("land", "||"),
    "||": ("lor", "&&"),
    "==": ("eq", "!=", ">="),
    "!=": ("ne", "=="),
    "<": ("lt", "<=", ">"),
    "<=": ("le", "<"),
    ">": ("gt", ">=", "<"),
    ">=": ("ge", ">"),
    "<<": ("shl", ">>"),
    ">>": ("shr", "<<"),
    "+": ("plus", "-"),
    "-": ("minus", "+"),
    "*": ("times", "+"),
    "/": ("div", "%"),
    "%": ("mod", "/"),
    "!": ("lnot", ""),
    "~": ("not", ""),
    "++": ("inc", "--"),
    "--": ("dec", "++"),
    "": ("nothing",),
}
ZERO = re.compile(r"(\d*'[bodh]?)?0+")
ONES = re.compile(r"'1|1'b1")
CONSTANT = re.compile(r"\d+|\d*'\w+")
MOST_FIELDS = 4  # a longer concatenation is a table, not a bundle of signals
LATE = "mutant_late"


@dataclass(frozen=True)
class Mutant:
    id: str
    design: Design
    kind: str
    path: Path  # of the sound file
    text: str
    module: str | None  # None in a package or a header

    def changes(self):
        """The lines that differ, as (sound, mutated)."""
        pairs = zip(self.path.read_text().splitlines(), self.text.splitlines())
        return [(old.strip(), new.strip()) for old, new in pairs if old != new]

    def folder_name(self):
        return re.sub(r"[^\w.-]", "_", self.id)

    def write(self, folder):
        """Returns the sources to build. The sound ones stay in place, to be built only once."""
        folder.mkdir(parents=True, exist_ok=True)
        moved = {self.path, *self.design.files(HEADERS)}
        if self.path.suffix in HEADERS:
            moved.update(path for path in self.design.files() if "`include" in path.read_text())
        for path in moved:
            (folder / path.name).write_text(self.text if path == self.path else path.read_text())
        return [folder / p.name if p in moved else p for p in self.design.files(SOURCES)]


def edit(tokens, text):
    return (tokens[0].start, tokens[-1].end, text)


def apply(text, edits):
    for start, end, new in sorted(edits, reverse=True):
        text = text[:start] + new + "\n" * text.count("\n", start, end) + text[end:]
    return text


def ties(source, site, low, high):
    value = source.spelling(site.value)
    if site.form == "connection" and site.value[0].text not in ports(site.module, "input"):
        return
    if not ZERO.fullmatch(value):
        yield "tied-low", site.name, [edit(site.value, low)]
    if not ONES.fullmatch(value):
        yield "tied-high", site.name, [edit(site.value, high)]
    if not value.startswith("'{"):
        sign = "!" if site.form == "condition" else "~"
        yield "inverted", site.name, [edit(site.value, f"{sign}({value})")]


def field_ties(source, site):
    """Each field of `{double, single}` is a driver too. They count from 1, from the left."""
    value = site.value[site.value[0].text == "'" :]
    if value[0].text != "{" or closing(value, 0) != len(value) - 1:
        return
    fields = split(value[1:-1])
    if not 2 <= len(fields) <= MOST_FIELDS:
        return
    for number, tokens in enumerate(fields, 1):
        if len(tokens) > 2 and tokens[1].text == ":":
            tokens = tokens[2:]
        name, text = f"{site.name}.{number}", source.spelling(tokens)
        if not ZERO.fullmatch(text):
            yield "tied-low", name, [edit(tokens, f"({text}) & 1'b0")]
        yield "tied-high", name, [edit(tokens, f"~(({text}) & 1'b0)")]
        yield "inverted", name, [edit(tokens, f"~({text})")]


def delays(source, site):
    clock = site.module and site.module.clock()
    if not clock or not site.target or CONSTANT.fullmatch(source.spelling(site.value)):
        return
    target, value = source.spelling(site.target), source.spelling(site.value)
    if site.operator.text == "<=":
        # The statement may be in a loop, so each index needs a stage of its own.
        at = 1 if site.target[0].is_name() else len(site.target)
        signal = source.spelling(site.target[:at])
        late = LATE + target[len(signal) :]
        text = (
            f"begin : mutant reg [$bits({signal})-1:0] {LATE}; "
            f"{late} <= {value}; {target} <= {late}; end"
        )
    elif site.whole[0].text in ("assign", "wire") and len(split(site.whole)) == 1:
        text = (
            f"reg [$bits({target})-1:0] {LATE}; always @({clock}) {LATE} <= {value}; "
            f"assign {target} = {LATE};"
        )
        if site.form == "declaration":
            text = f"{source.spelling([site.whole[0], site.target[-1]])}; {text}"
    else:
        return
    yield "delayed", site.name, [edit(site.whole, text)]


def omissions(site):
    if site.form == "declaration":
        yield "left-out", site.name, [(site.target[-1].end, site.value[-1].end, "")]
    elif site.form in ("assign", "connection"):
        yield "left-out", site.name, [edit(site.whole, "/* left out */")]
    elif site.form != "condition":
        yield "left-out", site.name, [edit(site.whole, "begin end")]


def swaps(site):
    operators = [(token, token.text, " {} ") for token in site.value]
    if site.form == "count":
        operators.append((site.operator, site.operator.text, "{}"))
    elif site.operator and site.operator.text != "<=":
        operators.insert(0, (site.operator, site.operator.text[:-1], "{}="))
    for token, operator, form in operators:
        name, *others = OPERATORS.get(operator, ("",))
        for other in others:
            label = f"{site.name}:{name}-to-{OPERATORS[other][0]}"
            yield "swapped", label, [edit([token], form.format(other))]


def output_mutations(source, module, low, high):
    """An output that several statements drive is changed as a whole, between them and the port."""
    driven = [site.name.split("+") for site in source.sites if site.module is module]
    for name, (port, width) in ports(module, "output").items():
        if sum(name in names for names in driven) < 2:
            continue
        inner = f"{name}_inner"
        uses = [t for t in module.tokens if t.text == name and t not in module.declared]
        after = next(t for t in module.tokens if t.text == ";" and t.start > port.start)
        last = next(t for t in module.tokens if t.text == "endmodule")
        declaration = f"; logic {source.spelling(width) if width else ''} {inner};"
        rerouted = [edit([after], declaration), *(edit([use], inner) for use in uses)]
        drivers = {
            "tied-low": f"assign {name} = {low};",
            "tied-high": f"assign {name} = {high};",
            "inverted": f"assign {name} = ~{inner};",
            "left-out": "/* left out */",
        }
        if module.clock():
            drivers["delayed"] = f"always @({module.clock()}) {name} <= {inner};"
        for kind, driver in drivers.items():
            edits = [*rerouted, edit([last], f"{driver} endmodule")]
            yield port.line, module, kind, f"{name}:port", edits


def mutations(source, low, high):
    for site in source.sites:
        found = [*omissions(site), *swaps(site)]
        if site.value:
            found += [*ties(source, site, low, high), *field_ties(source, site)]
            found += delays(source, site)
        for kind, label, edits in found:
            yield source.text.count("\n", 0, edits[0][0]) + 1, site.module, kind, label, edits
    for module in source.modules:
        yield from output_mutations(source, module, low, high)


def mutants_of(design):
    """An id is design/file:line:kind:signal[:detail], with @2, @3... where a line repeats one."""
    for path in design.files():
        source, seen = Source(path.read_text()), Counter()
        low, high = ("'0", "'1") if path.suffix.startswith(".sv") else ("0", "~0")
        for line, module, kind, label, edits in mutations(source, low, high):
            name = f"{design.name}/{path.name}:{line}:{kind}:{label}"
            seen[name] += 1
            if seen[name] > 1:
                name += f"@{seen[name]}"
            yield Mutant(
                name, design, kind, path, apply(source.text, edits), module and module.name
            )
