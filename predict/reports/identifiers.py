"""Names that a workbook or an XML file allows, made from the user's names."""

import re
import unicodedata

_LONGEST = 60


class Identifiers:
    """Hands out names of ASCII letters, digits and "_", each different whatever its case."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def new(self, text: str, longest: int = _LONGEST) -> str:
        plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
        stem = "_".join(re.findall("[A-Za-z0-9]+", plain))[-longest:]
        name = stem = stem if stem[:1].isalpha() else f"block_{stem}".rstrip("_")
        while name.lower() in self._uses:
            self._uses[stem.lower()] += 1
            name = f"{stem}_{self._uses[stem.lower()]}"
        self._uses[name.lower()] = 1
        return name
