"""A compact map from a number to the records that hold it, at 16 bytes an entry."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from operator import itemgetter
from struct import Struct

_KEY = Struct("<Q")
_ENTRY = Struct("<QII")
_BUCKETS = 1021


class PackedMultimap:
    """Entries of a 64-bit key and two 32-bit values, in the order in which they were added.

    A look-up is one byte search through a thousandth of the entries, so nothing is ever sorted.
    Each change is a single operation on a bytearray, so other threads may read meanwhile.
    """

    def __init__(self) -> None:
        self._buckets: defaultdict[int, bytearray] = defaultdict(bytearray)

    def add(self, key: int, number: int, extra: int = 0) -> None:
        self._buckets[key % _BUCKETS].extend(_ENTRY.pack(key, number, extra))

    def remove(self, key: int, number: int, extra: int = 0) -> None:
        bucket = self._buckets.get(key % _BUCKETS, bytearray())
        for byte_offset in _offsets(bucket, _ENTRY.pack(key, number, extra)):
            del bucket[byte_offset : byte_offset + _ENTRY.size]
            return

    def merge(self, later: "PackedMultimap") -> None:
        for index, entries in later._buckets.items():
            self._buckets[index].extend(entries)

    def find(self, key: int) -> Iterator[tuple[int, int]]:
        """The two values of each entry with this key."""
        bucket = self._buckets.get(key % _BUCKETS, bytearray())
        for byte_offset in _offsets(bucket, _KEY.pack(key)):
            if entry := bucket[byte_offset : byte_offset + _ENTRY.size]:
                yield _ENTRY.unpack(entry)[1:]

    def repeated_keys(self) -> Iterator[int]:
        """The keys that have several entries."""
        for bucket in list(self._buckets.values()):
            yield from _repeated_keys(bytes(bucket))

    def take_repeated(self) -> Iterator[list[tuple[int, int]]]:
        """What `find` gives for each key that has several entries. This empties the map."""
        while self._buckets:
            bucket = bytes(self._buckets.popitem()[1])
            repeated: dict[int, list[tuple[int, int]]] = {key: [] for key in _repeated_keys(bucket)}
            if repeated:
                for key, number, extra in _ENTRY.iter_unpack(bucket):
                    if key in repeated:
                        repeated[key].append((number, extra))
                yield from repeated.values()


def _repeated_keys(bucket: bytes) -> list[int]:
    counts = Counter(map(itemgetter(0), _ENTRY.iter_unpack(bucket)))
    return [key for key, count in counts.items() if count > 1]


def _offsets(bucket: bytearray, wanted: bytes) -> Iterator[int]:
    byte_offset = bucket.find(wanted)
    while byte_offset >= 0:
        if byte_offset % _ENTRY.size == 0:
            yield byte_offset
        byte_offset = bucket.find(wanted, byte_offset + 1)
