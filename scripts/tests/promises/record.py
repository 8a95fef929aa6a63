# SPDX-License-Identifier: GPL-2.0-only
"""The format of the records. A line is "WHAT [WHERE...] WORD...".

Each word is a promise of its own, made for each WHERE. So a new file, parameter or accepted value
is only one more word, while a changed one takes a word away. Each folder of released/ holds what
one release added.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from harness import host, releases

Facts = dict[tuple[str, str], set[str]]  # The words, by what and where

RELEASED = Path(__file__).with_name("released")


def joined(file: str) -> str:
    """The files of that name of all releases, the oldest first."""
    paths = [RELEASED / version / file for version in releases.listed()]
    return "".join(path.read_text() for path in paths if path.exists())


def read(part: str) -> Facts:
    facts: Facts = {}
    for line in joined(f"{part}.txt").splitlines():
        if found := re.fullmatch(r"([^#\s]+) \[(.+?)\] (.+)", line):
            for where in found[2].split():
                facts.setdefault((found[1], where), set()).update(found[3].split())
        elif line and not line.startswith("#"):
            raise host.Error(f"{part}.txt: cannot read '{line}'")
    return facts


def text(facts: Facts) -> str:
    places = defaultdict(list)
    for (what, where), words in sorted(facts.items()):
        places[what, " ".join(sorted(words))].append(where)
    return "".join(f"{what} [{' '.join(where)}] {words}\n"
                   for (what, words), where in places.items() if words)


def without(facts: Facts, others: Facts) -> Facts:
    return {key: rest for key, words in facts.items() if (rest := words - others.get(key, set()))}


def broken(promised: Facts, offered: Facts) -> list[str]:
    def show(words: Iterable[str]) -> str:
        return " ".join(sorted(words)) or "nothing"

    new = without(offered, promised)
    return [f"{where} {what}: lost {show(lost)}; has instead {show(new.get((what, where), ()))}"
            for (what, where), lost in without(promised, offered).items()]
