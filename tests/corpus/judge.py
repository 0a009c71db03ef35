"""Usage: judge.py TOOL FOLDER. Prints how often released music fails, and how often a planted fault is found."""

import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

EXCERPT_SECONDS = 20
LATE_FRAMES = 57.25


def right_channel(expression: str) -> str:
    return f"aeval='val(0)|{expression}'"


def late(frames: float) -> str:
    return f"aresample=192000:filter_size=128,adelay=0S|{round(4 * frames)}S,aresample=48000:filter_size=128"


FAULTS = {
    "inverted": right_channel("-val(1)"),
    "inverted under DC": "aeval='val(0)/2+0.2|0.2-val(1)/2'",
    "inverted for 3 s": right_channel("if(between(t,8,11),-val(1),val(1))"),
    "only hiss": right_channel("0.002*(random(0)-0.5)"),
    "only hum": right_channel("0.002*sin(314*t)"),
    "dropout of 2 s": right_channel("if(between(t,8,10),0,val(1))"),
    "5 ms late": late(240),
    "2.5 frames late": late(2.5),
}
# One second of the left channel on both, for the offset's precision.
ONE_SOURCE = f"pan=stereo|c0=c0|c1=c0,{late(LATE_FRAMES)},atrim=8:9"


class Result(NamedTuple):
    grade: str
    planted: dict[str, str]  # the grade for each fault; none if the excerpt is not good without one
    offset_error: float | None


def analyze(tool: str, paths: list[Path]) -> list[dict[str, Any]]:
    said = subprocess.run([tool, "analyze", "--json", *paths], capture_output=True, text=True, check=True).stdout
    return [json.loads(line) for line in (said.splitlines() if len(paths) > 1 else [said])]


def judge(tool: str, track: Path) -> Result:
    report = analyze(tool, [track])[0]
    if report["grade"] != "good":
        print(f"{track.name}: {report['grade']}: {report['verdict']}", flush=True)
    seconds = report["frames"] / report["sample_rate"]
    if report["channels"] == 1 or seconds < 2 * EXCERPT_SECONDS:
        return Result(report["grade"], {}, None)

    with tempfile.TemporaryDirectory() as folder:
        # Decoded by the tool, since FFmpeg refuses one of the tracks.
        whole = Path(folder, "whole.wav")
        subprocess.run([tool, "width", track, whole, "--width", "1"], capture_output=True, check=True)
        filters = ["anull", ONE_SOURCE, *FAULTS.values()]
        paths = [Path(folder, f"{number}.wav") for number in range(len(filters))]
        outputs = [word for chain, path in zip(filters, paths)
                   for word in ("-af", f"aresample=48000,{chain}", "-c:a", "pcm_f32le", str(path))]
        subprocess.run(["ffmpeg", "-nostdin", "-v", "error", "-ss", str(seconds // 2 - EXCERPT_SECONDS // 2),
                        "-t", str(EXCERPT_SECONDS), "-i", whole, *outputs], check=True)
        plain, one_source, *faulty = analyze(tool, paths)
    planted = {name: found["grade"] for name, found in zip(FAULTS, faulty)} if plain["grade"] == "good" else {}
    for name, grade in planted.items():
        if grade == "good":
            print(f"{track.name}: missed: {name} (correlation {plain['correlation']:.2f})", flush=True)
    offset = one_source["offset"]
    return Result(report["grade"], planted, abs(offset["frames"] - LATE_FRAMES) if offset else float("inf"))


def main() -> int:
    tracks = [path for path in sorted(Path(sys.argv[2]).rglob("*")) if path.suffix in (".ogg", ".mp3")
              and not path.is_symlink() and "sounds" not in path.parts]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda track: judge(sys.argv[1], track), tracks))

    grades = Counter(result.grade for result in results)
    print(f"\n{len(results)} tracks: {dict(grades)}")
    for name in FAULTS:
        print(f"{name}: {dict(Counter(result.planted[name] for result in results if result.planted))}")
    planted = [grade for result in results for grade in result.planted.values()]
    found = sum(grade in ("faulty", "doubtful") for grade in planted)
    print(f"found {found} of {len(planted)} planted faults ({100 * found / len(planted):.1f}%)")
    errors = sorted(result.offset_error for result in results if result.offset_error is not None)
    measured = [error for error in errors if error != float("inf")]
    print(f"one second of one source: an offset for {len(measured)} of {len(errors)}, "
          f"{sum(error <= 0.05 for error in measured)} within 0.05 frame, the worst {measured[-1]:.3f}")
    holds = grades["faulty"] <= 0.02 * len(results) and grades["doubtful"] <= 0.15 * len(results)
    return 0 if holds and found >= 0.98 * len(planted) else 1


if __name__ == "__main__":
    sys.exit(main())
