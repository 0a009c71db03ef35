"""Usage: weight.py INCLUDE. Prints what a user's file pays in compile time and code."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from commands import medians
from ratios import table

ARM = "arm-none-eabi-g++ -mcpu=cortex-m7 -mthumb -mfloat-abi=hard -mfpu=fpv5-d16 -fno-exceptions -Wno-psabi".split()


def program(headers: str, body: str = "", extern: str = "") -> str:
    """A source file. `headers` is a list of names with spaces between them."""
    lines = [f"#include <stereofield/{header}.hpp>" for header in headers.split()] + ["using namespace stereofield;"]
    lines += [f"STEREOFIELD_EXTERN({extern});"] if extern else []
    return "\n".join([*lines, body])


VOICE = """void run(Panner<float>& voice, float pan, float gain, std::span<const float> in, Planar<float> bus) {
  voice.set_pan(pan); voice.set_gain(gain); voice.mix_mono(in, bus); }"""
CHAIN = "Chain<float, StereoWidth<float>, BassMono<float>, CorrelationMeter<float>>"
STRIP = f"""void run({CHAIN}& chain, float x, Planar<float> audio) {{
  chain.get<0>().set_width(x); chain.get<1>().set_cutoff_hz(x); chain.process(audio); }}"""
STRIP_HEADERS = "chain width bass_mono correlation_meter"
FILES = {
    "only includes `fwd.hpp`": program("fwd"),
    "calls `pan_gains` from `formulas.hpp`":
        program("formulas", "Frame<float> run(float pan) { return pan_gains<PanLaw::constant_power>(pan); }"),
    "only includes `panner.hpp`": program("panner"),
    "only includes `stereofield.hpp`": program("stereofield"),
    "mixes a voice": program("panner", VOICE),
    "mixes a voice, with `STEREOFIELD_EXTERN`": program("panner", VOICE, "Panner<float>"),
    "runs a chain of width, bass mono and a meter": program(STRIP_HEADERS, STRIP),
    "runs that chain, with `STEREOFIELD_EXTERN` for it": program(STRIP_HEADERS, STRIP, CHAIN),
}


def kilobytes(command: list[str], folder: Path) -> str:
    if not shutil.which(command[0]):
        return "-"
    subprocess.run([*command, "-o", "code.o"], cwd=folder, check=True)
    return f"{int(subprocess.check_output(['size', 'code.o'], cwd=folder).splitlines()[1].split()[0]) / 1000:.1f}"


def main(folder: Path) -> None:
    compiler = os.environ.get("CXX", "c++")
    flags = ["-std=c++20", "-O2", "-I", str(Path(sys.argv[1]).resolve())]
    arguments = []
    for n, text in enumerate(FILES.values()):
        (folder / f"{n}.cpp").write_text(text)
        arguments.append([*flags, "-c", f"{n}.cpp"])
    seconds = medians([[compiler, *rest] for rest in arguments], folder)
    table(["a file that", "seconds to compile", "kB of code", "kB on a Cortex-M7"],
          ([what, f"{taken:.2f}", kilobytes([compiler, *rest], folder), kilobytes([*ARM, *rest], folder)]
           for what, taken, rest in zip(FILES, seconds, arguments)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
