"""Reads the x86 loops in object files for two faults that only cost time, so that no other test sees them.

It runs none of them, and so checks AVX-512 on any processor.
"""

import re
import subprocess
import sys
from collections.abc import Iterator

SETS = ["Sse2", "Avx2", "Avx512"]
# A loop that is worked out lane by lane grows fivefold or more.
MOST_GROWTH = 2
# Reading such halves back as one register stalls.
HALF_TO_STACK = re.compile(r"vmov(dq[au]|[au]p[sd]) +%xmm\d+,\S*\(%r[sb]p\)")

Loops = dict[tuple[str, str], list[str]]  # instructions, by instruction set and mangled name


def read_loops(path: str) -> Loops:
    listing = subprocess.check_output(["objdump", "--disassemble", "--no-show-raw-insn", path], text=True)
    loops: Loops = {}
    for function in listing.split("\n\n"):
        label = re.match(rf"\w+ <\w+?detail\d({'|'.join(SETS)})3run(\w+)", function)
        if label:
            loops.setdefault((label[1], label[2]), []).extend(function.splitlines()[1:])
    return loops


def repeated(code: list[str]) -> list[str]:
    """From the earliest target of a backward jump to the last such jump."""
    lines = {line.split(":")[0].strip(): n for n, line in enumerate(code)}
    jumps = [(lines.get(jump[1], n), n) for n, line in enumerate(code) if (jump := re.search(r"\tj\w+ +(\w+)", line))]
    ends = [end for target, n in jumps if target < n for end in (target, n)]
    return code[min(ends, default=0):max(ends, default=0)]


def faults(loops: Loops) -> Iterator[str]:
    for narrow, wide in zip(SETS, SETS[1:]):
        names = [name for level, name in loops if level == wide and (narrow, name) in loops]
        if not names:
            yield f"no loop was found for both {narrow} and {wide}"
        for name in names:
            before, after = len(loops[narrow, name]), len(loops[wide, name])
            if after > MOST_GROWTH * before:
                yield f"{after} instructions on {wide}, but {before} on {narrow}: {name}"
    for (level, name), code in loops.items():
        if level == "Avx2" and "MapLoop" in name and any(map(HALF_TO_STACK.search, repeated(code))):
            yield f"a pack goes to the stack in halves on {level}: {name}"


if __name__ == "__main__":
    sys.exit("\n".join(f"{path}: {fault}" for path in sys.argv[1:] for fault in faults(read_loops(path))) or None)
