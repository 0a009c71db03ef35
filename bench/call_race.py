"""Usage: call_race.py RESULTS. Prints the race of calls/: on this machine from Google Benchmark's results, on AArch64
in instructions counted under QEMU, and as WebAssembly under Node."""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from ratios import read_rates, table, times

ROOT = Path(__file__).resolve().parent.parent
AARCH64 = "aarch64-linux-gnu-g++ -static -Wno-psabi".split()
WASM = "clang++-19 --target=wasm32-wasi -msimd128 -fno-exceptions".split()
ROWS = {
    "pan": "pan", "voice": "a voice, into a bus", "width": "width", "strip": "a chain of width and balance",
    "half_wet_strip": "that chain, half wet", "bass_mono": "bass mono",
    "pan_moves": "pan moves", "voice_moves": "a voice's pan and gain move",
    "double_voice_moves": "the same in `double`", "juce_moves": "JUCE's default setting moves",
    "center_unity_moves": "pan with unity at the center moves", "web_audio_moves": "Web Audio's mode moves",
    "sine_6db_moves": "`sine_6db` moves", "sine_4_5db_moves": "`sine_4_5db` moves",
    "double_sine_4_5db_moves": "the same as a voice in `double`", "square_root_moves": "`square_root_3db` moves",
    "width_moves": "width moves", "compensated_width_moves": "compensated width moves",
    "rotation_moves": "rotation moves", "strip_moves": "the chain moves", "bass_mono_moves": "bass mono moves",
    "pan_values": "per-frame pans", "width_values": "per-frame widths", "curve": "`Breakpoints::render`",
    "pan_frames": "`set_pan` before each frame call", "smoothed_pan_frames": "the same with a glide of 2 ms",
    "width_frames": "`set_width` before each frame call",
}

Ratios = dict[tuple[str, int], float]  # by row and frames; above 1 the library is ahead


def build(compiler: list[str], folder: Path, link_flags: list[str]) -> str:
    command = [*compiler, "-std=c++20", "-I", str(ROOT / "include")]
    flags = {"library": ["-O2"], "standalone": ["-O2"], "loops": ["-O3", "-ffp-contract=fast"]}
    for name, own in flags.items():
        subprocess.run([*command, *own, "-c", str(ROOT / f"bench/calls/{name}.cpp")], cwd=folder, check=True)
    subprocess.run([*compiler, *link_flags, *(f"{name}.o" for name in flags), "-o", "race"], cwd=folder, check=True)
    return str(folder / "race")


def native() -> Ratios:
    _, rates = read_rates(sys.argv[1])
    return {(row, n): rates[f"call_{row}/float/planar/{n}"] / rates[f"call_loop_{row}/float/planar/{n}"]
            for row in ROWS for n in [16, 64, 512]}


def aarch64(folder: Path) -> Ratios:
    command = ["qemu-aarch64", "-singlestep", "-d", "exec,nochain", build(AARCH64, folder, []), "trace", "64", "512"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        assert run.stdout is not None and run.stderr is not None
        marks = [n for n, line in enumerate(run.stderr) if line.endswith(b" stereofield_mark\n")]
        cells = [line.decode().split() for line in run.stdout]
    if run.returncode != 0 or len(marks) != 4 * len(cells):
        sys.exit("The AArch64 program did not run to its end.")
    counts = [last - first for first, last in zip(marks[::2], marks[1::2])]
    return {(row, int(n)): loop / library for (row, n), library, loop in zip(cells, counts[::2], counts[1::2])}


def wasm(folder: Path) -> Ratios:
    program = build(WASM, folder, ["-Wl,-z,stack-size=1048576"])
    node = ["node", "--no-warnings", "--no-liftoff", str(ROOT / "tests/portability/wasi.mjs")]
    lines = subprocess.check_output([*node, program, "time", "128", "512"], text=True).splitlines()
    return {(row, int(n)): float(loop) / float(library) for row, n, library, loop in map(str.split, lines)}


def main(folder: Path) -> None:
    platforms = {"x86-64": native(), "AArch64": aarch64(folder), "Wasm": wasm(folder)}
    columns = {f"{name}, {n}": [ratios[row, n] for row in ROWS]
               for name, ratios in platforms.items() for n in sorted({n for _, n in ratios})}
    table(["against `-O3`", *columns],
          [*([what, *(times(column[n]) for column in columns.values())] for n, what in enumerate(ROWS.values())),
           ["geometric mean", *(times(statistics.geometric_mean(column)) for column in columns.values())]])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
