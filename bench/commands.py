"""Times whole commands in turns: the tool beside FFmpeg and SoX, and the cost of an include."""

import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ratios import table


def medians(commands: list[list[str]], folder: Path) -> list[float]:
    seconds: list[list[float]] = [[] for _ in commands]
    for _ in range(7):
        for command, taken in zip(commands, seconds):
            (folder / "out.wav").unlink(missing_ok=True)
            start = time.perf_counter()
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken) for taken in seconds]


def compare_tools(tool: str, folder: Path) -> None:
    subprocess.run("sox -n -r 48000 -c 2 -b 24 in.wav synth 600 whitenoise whitenoise vol 0.4".split(),
                   cwd=folder, check=True)
    commands = {
        "stereofield width": [tool, *"width in.wav out.wav --width 1.5".split()],
        "ffmpeg -af stereotools": "ffmpeg -nostdin -v error -i in.wav -af stereotools=base=0.25 -c:a pcm_s24le out.wav".split(),
        "sox remix": "sox in.wav out.wav remix 1v1.25,2v-0.25 1v-0.25,2v1.25".split(),
        "stereofield analyze": [tool, "analyze", "in.wav"],
    }
    seconds = medians(list(commands.values()), folder)
    table(["10 minutes of 24-bit stereo", "seconds", "time, against stereofield"],
          ([f"`{name}`", f"{taken:.2f}", f"{taken / seconds[0]:.1f}x"] for name, taken in zip(commands, seconds)))


def compare_compiles(include: str, folder: Path) -> None:
    compiler = [os.environ.get("CXX", "c++"), "-std=c++20", "-O2", "-I", include]
    panner = "#include <stereofield/panner.hpp>\n"
    (folder / "include.cpp").write_text(panner)
    (folder / "call.cpp").write_text(
        panner + "void pan(stereofield::Panner<float>& p, std::span<const float> in, stereofield::Planar<float> out)"
        " { p.set_pan(in[0]); p.process_mono(in, out); }")
    ours = subprocess.check_output([*compiler, "-MM", "include.cpp"], cwd=folder, text=True)
    standard = {line for header in re.findall(r"\S+\.hpp", ours)
                for line in re.findall(r"#include <\w+>", Path(header).read_text(encoding="utf-8"))}
    (folder / "standard.cpp").write_text("\n".join(sorted(standard)))
    base, included, called = medians([[*compiler, "-c", f"{name}.cpp"] for name in ("standard", "include", "call")], folder)
    table(["compiling at `-O2`", "seconds"],
          [["the standard headers of `panner.hpp`", f"{base:.2f}"], ["added by `panner.hpp`", f"{included - base:.2f}"],
           ["added by a setter and a block call", f"{called - included:.2f}"]])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare_tools(sys.argv[1], Path(scratch))
        compare_compiles(sys.argv[2], Path(scratch))
