"""Reads just enough Verilog to find the modules, drivers and conditions of the test designs."""

import re
from dataclasses import dataclass, field

TOKEN = re.compile(
    r"""//[^\n]* | /\*.*?\*/ | "(?:\\.|[^"\\])*" | `define(?:\\\n|[^\n])*
    | \d*'[sS]?[bodhBODH][\w?]+ | '[01xzXZ] | [`$]?\w+
    | <<<|>>>|===|!==|<<=|>>=|[<>=!^|&+*-]=|<<|>>|&&|\|\||~[&|^]|\^~|\+\+|--|\*\*|[+:-]:|\S""",
    re.VERBOSE | re.DOTALL,
)
OPEN, CLOSE = ("(", "[", "{"), (")", "]", "}")
ASSIGNMENTS = ("=", "<=", "^=", "|=", "&=", "+=", "-=", "*=", "<<=", ">>=")
DIRECTIONS = ("input", "output", "inout")
TYPES = ("wire", "reg", "logic", "bit", "int", "integer", "enum")
NO_DRIVERS = (*DIRECTIONS, "parameter", "localparam", "typedef", "import", "genvar", "package")
LONE_WORDS = re.compile(r"always(_\w+)?|initial|else|generate|unique|priority|end(case|generate)|;")


@dataclass(frozen=True)
class Token:
    text: str
    start: int
    end: int
    line: int

    def is_name(self):
        return self.text[0].isalpha() or self.text[0] == "_"


@dataclass
class Module:
    name: str
    tokens: list = field(default_factory=list)
    declared: set = field(default_factory=set)  # the tokens of its header and declarations

    def clock(self):
        """The first edge that it waits for, as in `posedge clk`, or None."""
        for edge, signal in zip(self.tokens, self.tokens[1:]):
            if edge.text in ("posedge", "negedge"):
                return f"{edge.text} {signal.text}"
        return None


@dataclass
class Site:
    """Something that gives a value.

    Its form is assign, declaration, procedural, return, count, condition or connection.
    """

    form: str
    name: str
    module: Module | None
    whole: list
    value: list
    target: list = field(default_factory=list)
    operator: Token | None = None


def live_tokens(text):
    """Leaves out comments, directives, and the branches that need a macro from outside."""
    tokens, defined = [], set()
    branches = []  # for each open `ifdef: [this branch is live, one has been]
    matches = (match for match in TOKEN.finditer(text) if not match[0].startswith(("//", "/*")))
    directive_line = 0
    for match in matches:
        word, line = match[0], text.count("\n", 0, match.start()) + 1
        if word in ("`ifdef", "`ifndef"):
            live = (next(matches)[0] in defined) == (word == "`ifdef")
            branches.append([live, live])
        elif word in ("`elsif", "`else"):
            live = (word == "`else" or next(matches)[0] in defined) and not branches[-1][1]
            branches[-1] = [live, live or branches[-1][1]]
        elif word == "`endif":
            branches.pop()
        elif not all(live for live, _ in branches) or line == directive_line:
            continue
        elif word.startswith("`define"):
            defined.add(re.findall(r"\w+", word)[1])
        elif word in ("`include", "`timescale", "`default_nettype"):
            directive_line = line
        else:
            tokens.append(Token(word, match.start(), match.end(), line))
    return tokens


def find(tokens, at, words):
    """The index of the first of these words that is outside brackets, or the length."""
    depth = 0
    for index in range(at, len(tokens)):
        word = tokens[index].text
        if depth == 0 and word in words:
            return index
        depth += (word in OPEN) - (word in CLOSE)
    return len(tokens)


def closing(tokens, at):
    return find(tokens, at + 1, CLOSE)


def split(tokens):
    """The items of a list with commas."""
    items, at = [], 0
    while at < len(tokens):
        end = find(tokens, at, (",",))
        items.append(tokens[at:end])
        at = end + 1
    return items


def names_in(tokens):
    """The names that are outside square brackets."""
    names, depth = [], 0
    for token in tokens:
        depth += (token.text == "[") - (token.text == "]")
        if depth == 0 and token.is_name():
            names.append(token)
    return names


class Source:
    def __init__(self, text):
        self.text = text
        self.tokens = live_tokens(text)
        self.modules, self.sites = [], []
        self._module = None
        at = 0
        while at < len(self.tokens):
            module, start = self._module, at
            at = self._read(at)
            if module := module or self._module:
                module.tokens += self.tokens[start:at]

    def spelling(self, tokens):
        return self.text[tokens[0].start : tokens[-1].end]

    def _add(self, form, name, *parts):
        self.sites.append(Site(form, name, self._module, *parts))

    def _declare(self, tokens):
        if self._module:
            self._module.declared.update(tokens)

    def _read(self, at):
        """Takes one keyword, header or statement, and returns where the next starts."""
        tokens, word = self.tokens, self.tokens[at].text
        if LONE_WORDS.fullmatch(word):
            return at + 1
        if word in ("begin", "end", "endfunction", "endpackage", "endmodule"):
            if word == "endmodule":
                self._module = None
            return at + (3 if at + 1 < len(tokens) and tokens[at + 1].text == ":" else 1)
        if word in ("for", "while", "case", "casez", "casex", "@", "if"):
            end = closing(tokens, at + 1) if tokens[at + 1].text == "(" else at + 1
            if word == "if":
                self._add("condition", "if", tokens[at : end + 1], tokens[at + 2 : end])
            return end + 1
        end = find(tokens, at, (";",))
        if word == "module":
            while tokens[at + 2].text == "import" and tokens[end - 1].text != ")":
                end = find(tokens, end + 1, (";",))
            self._module = Module(tokens[at + 1].text)
            self.modules.append(self._module)
        if word in ("module", "function", *NO_DRIVERS):
            self._declare(tokens[at : end + 1])
            return end + 1
        stop = find(tokens, at, (":", ";", "return", *ASSIGNMENTS))
        if stop < end and tokens[stop].text == ":":  # the label of a case
            return stop + 1
        self._read_statement(tokens[at : end + 1])
        return end + 1

    def _read_statement(self, whole):
        word, body = whole[0].text, whole[:-1]
        if word == "return":
            self._add("return", "return", whole, body[1:])
        elif body[-1].text in ("++", "--"):
            self._add("count", word, whole, [], body[:-1], body[-1])
        elif find(body, 0, ASSIGNMENTS) < len(body):
            self._read_assignments(whole)
        elif word not in TYPES and body[-1].text == ")" and not word.startswith("$"):
            self._read_instances(body)
        else:
            self._declare(whole)

    def _read_assignments(self, whole):
        form = "procedural"
        if whole[0].text == "assign":
            form = "assign"
        elif whole[0].text in TYPES or whole[0].is_name() and whole[1].is_name():
            form = "declaration"
        for item in split(whole[form == "assign" : -1]):
            at = find(item, 0, ASSIGNMENTS)
            if at < len(item):
                target = names_in(item[:at])[-1:] if form == "declaration" else item[:at]
                name = "+".join(token.text for token in names_in(target))
                self._add(form, name, whole, item[at + 1 :], target, item[at])

    def _read_instances(self, body):
        for instance in split(body):
            at = find(instance, 0, ("(",))
            if instance[at - 1].text == "#":
                at = find(instance, closing(instance, at) + 1, ("(",))
            for pin in filter(None, split(instance[at + 1 : -1])):
                value = pin[3:-1] if pin[0].text == "." else pin
                if value:
                    name = f"{instance[at - 1].text}.{(names_in(value) or value)[0].text}"
                    self._add("connection", name, value, value)


def ports(module, direction):
    """Maps the name of each port of that direction to its token and the tokens of its range."""
    found, tokens = {}, module.tokens
    for at, token in enumerate(tokens):
        if token.text == direction:
            items = split(tokens[at + 1 : find(tokens, at + 1, (";", ")", *DIRECTIONS))])
            width = items[0][find(items[0], 0, ("[",)) : -1]
            for item in items:
                name = names_in(item)[-1]
                found.setdefault(name.text, (name, width))
    return found
