"""Usage: memory.py INCLUDE. Prints each class's size and heap at 48 kHz, on x86-64 and as on a microcontroller."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from ratios import table

CLASSES = ["Panner", "DualPanner", "StereoWidth", "StereoRotator", "MatrixMixer", "HaasWidener", "PhaseWidener",
           "MonoSafeWidener", "BassMono", "Crossfeed", "MultibandWidth", "ChannelAligner", "CenterExtractor",
           "CorrelationMeter", "MonoChecker", "LevelMeter", "BandMeter", "PhaseLog", "PositionMeter", "DelayFinder",
           "Goniometer"]
OBJECTS = {
    **{f"`{name}`": f"{name}<float>()" for name in CLASSES},
    "`VoiceMixer` of 8 voices": "VoiceMixer<float>(8)",
    "`VoiceMixer` of 256 voices": "VoiceMixer<float>(256)",
    "an empty `Chain`": "Chain<float>()",
    "the pedal's chain, with its stages": "Chain<float, PhaseWidener<float>, BassMono<float>>()",
}

# No constructor frees what it has allocated, so the sum of the allocations is what the object keeps.
PROGRAM = """#include <cstdio>
#include <cstdlib>
#include <stereofield/stereofield.hpp>
using namespace stereofield;
std::size_t heap;
void* operator new(std::size_t bytes) { heap += bytes; return std::malloc(bytes); }
void operator delete(void* memory) noexcept { std::free(memory); }
void show(const auto& object) { std::printf("%zu %zu\\n", sizeof object, heap); heap = 0; }
"""


def sizes(program: Path, flags: list[str]) -> list[list[str]]:
    source = PROGRAM + "int main() {" + "".join(f"show({made});" for made in OBJECTS.values()) + "}"
    subprocess.run([os.environ.get("CXX", "c++"), "-std=c++20", "-I", sys.argv[1], *flags, "-x", "c++", "-", "-o",
                    str(program)], input=source, text=True, check=True)
    return [line.split() for line in subprocess.check_output([program], text=True).splitlines()]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        large = sizes(Path(scratch) / "sizes", [])
        small = sizes(Path(scratch) / "sizes", ["-DSTEREOFIELD_MICROCONTROLLER"])
    table(["bytes", "`sizeof`", "heap", "`sizeof`, microcontroller", "heap, microcontroller"],
          ([what, *first, *second] for what, first, second in zip(OBJECTS, large, small)))
