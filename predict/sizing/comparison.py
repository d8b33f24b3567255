"""Splitting the lines of two versions into new, modified, deleted and reused."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher

Lines = Sequence[int]  # each line of code as a number, the same for the same text

_SAME_FILE = 0.5  # git's default for a rename
_COMMONPLACE = 20  # a line in more files than this says nothing of where a file went
_CANDIDATES = 5


def renames(old: Mapping[str, Lines], new: Mapping[str, Lines]) -> dict[str, str]:
    """For each file that moved, its old path: a vanished file with half or more of its lines."""
    gone = {path: lines for path, lines in old.items() if path not in new and lines}
    twins: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for path, lines in gone.items():
        twins[tuple(lines)].append(path)
    found, changed = {}, []
    for path in (path for path in new if path not in old):
        if same := twins.get(tuple(new[path])):
            found[path] = same.pop(0)
            del gone[found[path]]
        else:
            changed.append(path)
    holders: dict[int, list[str]] = defaultdict(list)
    for path, lines in gone.items():
        for line in set(lines):
            holders[line].append(path)
    pairs = []
    for path in changed:
        shared = (holders.get(line, ()) for line in dict.fromkeys(new[path]))
        votes = Counter(each for paths in shared if len(paths) <= _COMMONPLACE for each in paths)
        for before, _ in votes.most_common(_CANDIDATES):
            common = (Counter(gone[before]) & Counter(new[path])).total()
            pairs.append((-common / max(len(gone[before]), len(new[path])), path, before))
    for unlikeness, path, before in sorted(pairs):
        if -unlikeness >= _SAME_FILE and path not in found and before in gone:
            found[path] = before
            del gone[before]
    return found


def changes(old: Lines, new: Lines) -> Counter[str]:
    """Lines by origin. Where lines give way to others, as many as both sides have are modified.

    References
    ----------
    Ratcliff and Metzener (1988), Pattern matching: the Gestalt approach, as in Python's difflib.
    """
    if old == new:
        return Counter(reused=len(new))
    found: Counter[str] = Counter()
    for tag, start, stop, first, last in SequenceMatcher(None, old, new).get_opcodes():
        before, after = stop - start, last - first
        if tag == "equal":
            found["reused"] += after
        elif tag == "replace" and after < len(new) >= 200:
            # In a long file, difflib passes over common lines such as "}". Look again for those.
            found += changes(old[start:stop], new[first:last])
        else:
            both = min(before, after)
            found += Counter(modified=both, new=after - both, deleted=before - both)
    return found
