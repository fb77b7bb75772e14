"""Finding the groups of records in a file that are likely to describe the same book."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import closing
from functools import cache, partial
from hashlib import blake2b
from itertools import starmap
from typing import NamedTuple

from tui.editing.batches.reading import Batch, current_batches
from tui.editing.batches.workers import in_order, workers_for
from tui.editing.document.document import Document, Progress
from tui.marc.formats.base import Format
from tui.rules.file_index.duplicates import (
    KINDS,
    TAGS,
    Kind,
    Volume,
    keys_of,
    volume_in,
)
from tui.rules.file_index.packed_multimap import PackedMultimap

_READING_SHARE = 0.7
_Shared = dict[tuple[int, ...], tuple[Kind, ...]]
"""Records, and the kinds of key that they all have in common."""


class Group(NamedTuple):
    numbers: tuple[int, ...]
    """In the file's order."""
    shared: tuple[Kind, ...]


def find_groups(document: Document, progress: Progress) -> list[Group]:
    """Read the whole file, and return its groups in the order of their first records."""
    order, format = document.whole_order(), document.source.format
    sharing = _sharing_keys(document, progress)
    total = len(sharing)
    shared: _Shared = {}
    while sharing:
        progress(1 - (1 - _READING_SHARE) * len(sharing) / total)
        holders, kinds = sharing.popitem()
        volumes = ((n, volume_in(format.decode(document.raw(n), TAGS))) for n in holders)
        for numbers in map(tuple, _by_volume(volumes)):
            if len(numbers) > 1:
                shared[numbers] = _joined(shared.get(numbers, ()), *kinds)
    sharing.clear()
    groups = list(starmap(Group, shared.items()))
    shared.clear()
    for at in 1, 0:
        groups.sort(key=lambda group: order.position(group.numbers[at]))
    return groups


def _sharing_keys(document: Document, progress: Progress) -> _Shared:
    """Read the file, and find the records that have a key in common."""
    holders, read = PackedMultimap(), 0
    job, workers = partial(_keys_in, document.source.format), workers_for(document.source.size)
    with closing(in_order(job, current_batches(document), workers)) as results:
        for count, keys in results:
            holders.merge(keys)
            read += count
            progress(_READING_SHARE * read / len(document))
    sharing: _Shared = {}
    for entries in holders.take_repeated():
        progress(_READING_SHARE)
        numbers = tuple([number for number, _kind in entries])
        sharing[numbers] = _joined(sharing.get(numbers, ()), KINDS[entries[0][1]])
    return sharing


@cache
def _joined(kinds: tuple[Kind, ...], *more: Kind) -> tuple[Kind, ...]:
    """Groups share these tuples, as a large file may have half a million of them."""
    return tuple(sorted({*kinds, *more}))


def _keys_in(format: Format, batch: Batch) -> tuple[int, PackedMultimap]:
    holders = PackedMultimap()
    for number, raw in batch:
        record = format.decode(raw, TAGS)
        for at, kind in enumerate(KINDS):
            for key in keys_of(record, kind):
                digest = blake2b(f"{kind} {key}".encode(errors="replace"), digest_size=8).digest()
                holders.add(int.from_bytes(digest), number, at)
    return len(batch), holders


def _by_volume(volumes: Iterable[tuple[int, Volume]]) -> list[list[int]]:
    """Part records so that no two different volumes stay together."""
    pairs = list(volumes)
    # A record whose ISBNs name no volume joins one with its place in the series, or else the first.
    named: dict[tuple[str, ...], tuple[str, ...]] = {}
    for _number, each in pairs:
        if each.qualifiers:
            named.setdefault((each.number, each.name), each.qualifiers)
            named.setdefault(_without_qualifiers(each), each.qualifiers)
    parts: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
    ranks: defaultdict[tuple[object, ...], dict[str, int]] = defaultdict(dict)
    for number, each in pairs:
        title = each.number, each.name
        qualifiers = each.qualifiers or named.get(_without_qualifiers(each)) or named.get(title)
        # The first number of each series goes into the first part, the second into the second.
        rank = ranks[title, qualifiers, each.series]
        parts[title, qualifiers, rank.setdefault(each.number_in_series, len(rank))].append(number)
    return list(parts.values())


def _without_qualifiers(volume: Volume) -> tuple[str, ...]:
    return volume.number, volume.name, volume.series, volume.number_in_series
