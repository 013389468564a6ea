"""Reads legal.txt: the mutants that differ and yet are legal designs."""

from fnmatch import fnmatchcase


class Listing:
    def __init__(self, path):
        self.reasons = {}
        for number, line in enumerate(path.read_text().splitlines(), 1):
            if line.strip() and not line.startswith("#"):
                glob, _, reason = (part.strip() for part in line.partition("|"))
                if not glob or not reason:
                    raise ValueError(f"{path}:{number}: the form is id-glob|reason")
                self.reasons[glob] = reason

    def reason_for(self, name):
        return next((why for glob, why in self.reasons.items() if fnmatchcase(name, glob)), None)

    def stale(self, needed):
        """The globs that match none of these ids."""
        return [glob for glob in self.reasons if not any(fnmatchcase(n, glob) for n in needed)]
