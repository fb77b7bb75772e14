"""Reading and writing a regular ISO 2709 record quickly.

In a regular record every number is right, the data is in the order of the directory, and control
fields come before well-formed data fields. `iso_structure` deals with all others.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import accumulate
from operator import itemgetter
from struct import Struct

from tui.marc.formats.iso_structure import (
    DELIMITER,
    ENTRY_BYTES,
    FIELD_END,
    MAX_RECORD_BYTES,
    RECORD_END,
    states_other_layout,
)
from tui.marc.record import LEADER_LENGTH

_CONTROL_TAGS = frozenset(b"00%d" % digit for digit in range(1, 10))
_NO_INDICATORS = re.compile(rb"\x1e(?![ -~][ -~]\x1f|\x1d)")
_ODD_CODE = re.compile(rb"\x1f[^!-~]")


def regular_tags(raw: bytes, head: bytes, contents: list[bytes]) -> tuple[bytes, ...] | None:
    """The tags, if the record is regular. `head` and `contents` are `raw`, split at terminators."""
    count = len(contents) - 1
    if count < 2 or len(head) != LEADER_LENGTH + count * ENTRY_BYTES or not head.isascii():
        return None
    tags = _tag_reader(count)(head, LEADER_LENGTH)
    if head != _head_for(head, tags, contents) or contents[-1] != RECORD_END:
        return None
    if (head[10:12] != b"22" or head[20:22] != b"45") and states_other_layout(head):
        return None
    # The first delimiter must follow the indicators of the first data field.
    data_start = raw.find(DELIMITER) - 3
    controls = raw.count(FIELD_END, len(head), data_start)
    if data_start < 0 or raw[data_start] != 0x1E or _NO_INDICATORS.search(raw, data_start):
        return None
    if not _CONTROL_TAGS.issuperset(tags[:controls]) or min(tags[controls:]) < b"01":
        return None
    return None if _ODD_CODE.search(raw, data_start) else tags


def regular_frame(leader: bytes, tags: Sequence[bytes], contents: list[bytes]) -> bytes | None:
    """Write a regular record again around new contents, unless it is too long or short for one."""
    head = _head_for(leader, tags, contents)
    return head and FIELD_END.join([head, *contents])


def _head_for(leader: bytes, tags: Sequence[bytes], contents: list[bytes]) -> bytes | None:
    """The leader and directory with the right numbers. The last content is the record's end."""
    sizes = [len(content) + 1 for content in contents[:-1]]
    base = LEADER_LENGTH + len(tags) * ENTRY_BYTES + 1
    offsets = list(accumulate(sizes, initial=0))
    size = base + offsets.pop() + 1
    if size > MAX_RECORD_BYTES or len(tags) < 2:
        return None
    as_size, as_offset = _numerals(size.bit_length())
    directory = [b""] * (3 * len(tags))
    directory[::3] = tags
    directory[1::3] = itemgetter(*sizes)(as_size)
    directory[2::3] = itemgetter(*offsets)(as_offset)
    numbered = as_offset[size] + leader[5:12] + as_offset[base] + leader[17:LEADER_LENGTH]
    return numbered + b"".join(directory)


@cache
def _numerals(bits: int) -> tuple[list[bytes], list[bytes]]:
    """List sizes and offsets as the directory spells them, which is quicker than spelling each."""
    numbers = range(1 << bits)
    return [b"%04d" % number for number in numbers], [b"%05d" % number for number in numbers]


@lru_cache(maxsize=256)
def _tag_reader(field_count: int) -> Callable[[bytes, int], tuple[bytes, ...]]:
    return Struct("3s9x" * field_count).unpack_from
