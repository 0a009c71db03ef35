"""Has FFmpeg and SoX write a tone in every container and codec, to a file and to a pipe, and reads each with the tool.

Usage: sweep.py TOOL [PATTERN]
Each file must be read at its full length and level, or get a warning or an error with the cause.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

SECONDS = 3
TONE_DB = -15.05  # 500 Hz at a peak of 0.25
FFMPEG = ["ffmpeg", "-nostdin", "-v", "quiet"]
MANY_CODECS = ["wav", "w64", "aiff", "caf", "au", "voc", "ogg", "matroska", "mov", "ipod", "asf"]
SOX_ENCODINGS = ["", "-b 8", "-b 24", "-b 32", "-e unsigned", "-e float", "-e float -b 64", "-e u-law", "-e a-law",
                 "-e ima-adpcm", "-e ms-adpcm", "-e gsm", "-B", "-c 1"]


class Recipe(NamedTuple):
    name: str
    commands: list[list[str]]  # the first that works counts; each ends where the target goes


def output_of(command: list[str]) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def ffmpeg_recipes(tone: str) -> Iterator[Recipe]:
    devices = re.findall(r"^ .E (\S+)", output_of([*FFMPEG, "-devices"]), re.M)
    networked = ["rtsp", "sap", "tee", "fifo"]
    muxers = [name for name in re.findall(r"^  E (\w+)", output_of([*FFMPEG, "-muxers"]), re.M)
              if name not in devices + networked]
    codecs = re.findall(r"^ A\S{5} (\w+)", output_of([*FFMPEG, "-encoders"]), re.M)
    pairs = [(muxer, "") for muxer in muxers] + [(muxer, codec) for muxer in MANY_CODECS for codec in codecs]
    for muxer, codec in pairs:
        start = [*FFMPEG, "-y", "-i", tone, "-strict", "-2", *(["-c:a", codec] if codec else []), "-f", muxer]
        yield Recipe(f"ffmpeg {muxer} {codec}", [start, [*start, "-ar", "8000", "-ac", "1"]])


def sox_recipes(tone: str) -> Iterator[Recipe]:
    for kind in re.findall(r"AUDIO FILE FORMATS: (.*)", output_of(["sox", "--help"]))[0].split():
        for encoding in SOX_ENCODINGS:
            # With the length hidden, as when SoX itself reads from a pipe.
            command = ["sox", "-V0", "-D", "--ignore-length", tone, *encoding.split(), "-t", kind]
            yield Recipe(f"sox {kind} {encoding}", [command])


def write(recipe: Recipe, path: Path, piped: bool) -> bool:
    for command in recipe.commands:
        done = subprocess.run([*command, "-" if piped else path.name], cwd=path.parent, capture_output=True)
        if done.returncode == 0 and piped:
            path.write_bytes(done.stdout)
        if done.returncode == 0 and path.is_file() and path.stat().st_size > 0:
            return True
    return False


def judge(tool: str, path: Path, as_integers: bool) -> tuple[str, str]:
    """`as_integers`: SoX stores some 64-bit floats with a full scale of 2^31."""
    said = subprocess.run([tool, "analyze", "-", "--json"], input=path.read_bytes(), capture_output=True, timeout=60)
    message = said.stderr.decode().strip()
    if said.returncode != 0:
        return ("refused" if said.returncode == 1 and message.count("\n") == 0 and message else "WRONG"), message
    report = json.loads(said.stdout)
    seconds = report["frames"] / report["sample_rate"]
    level = max(band["level_db"] for band in report["bands"])
    found = f"{seconds:.3f} s at {level:.1f} dB {message}"
    if as_integers and level > 100:
        level -= 186.6
    if -0.03 < seconds - SECONDS < 0.3 and abs(level - TONE_DB) < 3.5:
        return ("warned" if message else "read"), found
    # A codec can be that far off, and a writer at fault.
    theirs = re.findall(r"RMS level dB: (\S+)\n.*Number of samples: (\d+)", subprocess.run(
        ["ffmpeg", "-nostdin", "-i", str(path), "-af", "astats=measure_perchannel=none", "-f", "null", "-"],
        capture_output=True, text=True, errors="replace", check=False).stderr, re.S)
    if theirs and not message and int(theirs[0][1]) == report["frames"] and abs(float(theirs[0][0]) - level) < 6:
        return "read as by FFmpeg", found
    return ("warned" if message else "WRONG"), found


def main() -> int:
    tool = os.path.abspath(sys.argv[1])
    seen: set[int] = set()

    def attempt(recipe: Recipe) -> list[str]:
        outcomes = []
        for piped in (False, True):
            with tempfile.TemporaryDirectory() as scratch:
                path = Path(scratch, "audio")
                if not write(recipe, path, piped):
                    break
                if (key := hash(path.read_bytes())) not in seen:
                    seen.add(key)
                    outcome, detail = judge(tool, path, recipe.name.endswith("-b 64"))
                    outcomes.append(outcome)
                    if outcome != "read":
                        print(f"{outcome}: {recipe.name} {'(pipe)' if piped else '(file)'}: {detail}", flush=True)
        return outcomes

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        tone = str(Path(folder, "tone.wav"))
        subprocess.run(f"sox -D -n -r 48000 -c 2 -b 16 {tone} synth {SECONDS} sine 500 vol 0.25".split(), check=True)
        pattern = "".join(sys.argv[2:])
        recipes = [recipe for recipe in (*sox_recipes(tone), *ffmpeg_recipes(tone)) if re.search(pattern, recipe.name)]
        counts = Counter(outcome for outcomes in pool.map(attempt, recipes) for outcome in outcomes)
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.most_common()))
    return 1 if counts["WRONG"] or not counts["read"] else 0


if __name__ == "__main__":
    sys.exit(main())
