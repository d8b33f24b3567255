"""The files of a folder, or of a revision in a git repository."""

import os
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

from predict.errors import InputError
from predict.names import option

_BLOBS_AT_ONCE = 500
_SUBMODULE, _LINK = b"160000", b"120000"


class Folder:
    """`paths` are relative, with forward slashes. Links and hidden folders are passed over."""

    submodules = 0

    def __init__(self, root: Path) -> None:
        if not root.exists():
            raise InputError("no such file or folder. Check the name.", str(root))
        self.name = str(root)
        self._root = root.parent if root.is_file() else root
        self.paths = [root.name] if root.is_file() else sorted(self._walk())

    def _walk(self) -> Iterator[str]:
        def stop(error: OSError) -> None:
            raise unreadable(error)

        for folder, subfolders, names in os.walk(self._root, onerror=stop):
            subfolders[:] = [name for name in subfolders if not name.startswith(".")]
            for file in (Path(folder, name) for name in names):
                if file.is_file() and not file.is_symlink():
                    yield file.relative_to(self._root).as_posix()

    def contents(self, paths: Sequence[str]) -> Iterator[bytes]:
        try:
            yield from ((self._root / path).read_bytes() for path in paths)
        except OSError as error:
            raise unreadable(error) from None


class GitRevision:
    """The same for what git holds below a folder. The working files are not touched."""

    def __init__(self, folder: Path, revision: str, argument: str) -> None:
        if not folder.is_dir():
            raise InputError("no such folder. Name the repository's.", str(folder))
        self.name, self._folder = f"{folder} at {revision}", folder
        self._git("rev-parse", "--git-dir", remedy=f"Compare folders with {option('against')}.")
        try:
            tree = self._git("rev-parse", "--verify", "--end-of-options", f"{revision}^{{tree}}")
        except InputError:
            raise InputError(
                f'this repository has no revision "{revision}". Give a tag, a branch or a commit; '
                "in a shallow clone, fetch it first.",
                option(argument),
            ) from None
        self._blobs: dict[str, bytes] = {}
        self.submodules = 0
        for entry in self._git("ls-tree", "-r", "-z", tree.decode().strip()).split(b"\0")[:-1]:
            described, _, name = entry.partition(b"\t")
            (mode, _, blob), path = described.split(), name.decode("utf-8", "replace")
            self.submodules += mode == _SUBMODULE
            hidden = any(part.startswith(".") for part in path.split("/")[:-1])
            if mode not in (_SUBMODULE, _LINK) and not hidden:
                self._blobs[path] = blob
        self.paths = sorted(self._blobs)

    def contents(self, paths: Sequence[str]) -> Iterator[bytes]:
        for first in range(0, len(paths), _BLOBS_AT_ONCE):
            batch = paths[first : first + _BLOBS_AT_ONCE]
            wanted = b"".join(self._blobs[path] + b"\n" for path in batch)
            output, at = self._git("cat-file", "--batch", send=wanted), 0
            for path in batch:
                start = output.index(b"\n", at) + 1
                size = output[at:start].split()[-1]
                if not size.isdigit():
                    raise InputError(f'git lacks "{path}". Use a complete clone.', self.name)
                yield output[start : start + int(size)]
                at = start + int(size) + 1

    def _git(self, *arguments: str, send: bytes = b"", remedy: str = "Mend that.") -> bytes:
        try:
            done = subprocess.run(
                ["git", "-C", self._folder, *arguments], input=send, capture_output=True
            )
        except OSError:
            raise InputError(
                "revisions need git, and it is not installed or not on the PATH. Install it, or "
                f"compare two folders with {option('against')}.",
                str(self._folder),
            ) from None
        if done.returncode:
            said = done.stderr.decode("utf-8", "replace").strip().partition("\n")[0]
            raise InputError(f'git says "{said}". {remedy}', str(self._folder))
        return done.stdout


def unreadable(error: OSError) -> InputError:
    return InputError(
        f"cannot be read ({error.strerror}). Allow reading, or name a smaller folder.",
        str(error.filename),
    )
