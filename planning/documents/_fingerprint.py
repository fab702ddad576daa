"""What a shop was when it was exported, as hashes. They show what a file has changed, and give no value away."""

import hashlib
import json
from base64 import b64decode, b64encode
from typing import Any, NamedTuple, Self

from dss.documents import Json
from planning.documents._fields import Path, fields_of
from planning.documents._shop import SECTIONS

_BYTES = 5  # of a hash
_MOST_HASHES = 400_000  # or the workbook might be too large to import


class Fingerprint(NamedTuple):
    shop: str  # tells it from every other
    revision: int
    hashes: frozenset[bytes]

    @classmethod
    def of(cls, shop: str, revision: int, document: Json) -> Self | None:
        facts: list[tuple[Any, ...]] = []
        for section, entry in ((key, own) for key in SECTIONS for own in document.get(key, [])):
            key, fields = (section, entry["name"]), fields_of(entry)
            facts += [(key,), *((key, path) for path in fields), *((key, *pair) for pair in fields.items())]
            if len(facts) > _MOST_HASHES:
                return None
        return cls(shop, revision, frozenset(map(_hash, facts)))

    @classmethod
    def from_text(cls, text: str) -> Self:
        """Raises ValueError."""
        shop, revision, encoded = text.split(" ")
        data = b64decode(encoded, validate=True)
        return cls(shop, int(revision), frozenset(data[at : at + _BYTES] for at in range(0, len(data), _BYTES)))

    def __str__(self) -> str:
        return f"{self.shop} {self.revision} {b64encode(b''.join(sorted(self.hashes))).decode()}"

    def entry(self, section: str, name: str) -> "ExportedEntry | None":
        return ExportedEntry((section, name), self.hashes) if _hash(((section, name),)) in self.hashes else None


class ExportedEntry(NamedTuple):
    key: tuple[str, str]
    hashes: frozenset[bytes]

    def knows(self, path: Path) -> bool:
        return True

    def says(self, path: Path, value: Any) -> bool:
        if value is None:
            return _hash((self.key, path)) not in self.hashes
        return _hash((self.key, path, value)) in self.hashes


def _hash(fact: tuple[Any, ...]) -> bytes:
    alike = json.loads(json.dumps(fact), parse_int=float)  # 2 is 2.0
    return hashlib.blake2b(json.dumps(alike, sort_keys=True).encode(), digest_size=_BYTES).digest()
