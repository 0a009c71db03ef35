"""Usage: judge.py TOOL FOLDER. Prints how often released music fails, and how often a planted fault is found."""

import json
import os
import subprocess
import sys
import tempfile
import wave
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]

RATE = 48000
EXCERPT_SECONDS = 20
TIME = np.arange(EXCERPT_SECONDS * RATE) / RATE
HUM: Samples = 0.002 * np.sin(2 * np.pi * 50 * TIME)
LATE_FRAMES = 57.25


def late(samples: Samples, frames: float) -> Samples:
    return np.fft.irfft(np.fft.rfft(samples) * np.exp(-2j * np.pi * np.fft.rfftfreq(len(samples), 1) * frames))


# What each fault does to the right channel.
LOSSES: dict[str, Callable[[Samples], Samples]] = {
    "only hiss": lambda right: np.random.default_rng(1).uniform(-0.001, 0.001, len(right)),
    "only hum": lambda right: HUM,
    "dropout of 2 s": lambda right: np.where(np.abs(TIME - 9) < 1, 0, right),
}
# These cancel only what the channels share, so each is also planted with the mid on both.
SHIFTS: dict[str, Callable[[Samples], Samples]] = {
    "inverted": lambda right: -right,
    "inverted for 3 s": lambda right: np.where(np.abs(TIME - 9.5) < 1.5, -right, right),
    "5 ms late": lambda right: late(right, 240),
    "2.5 frames late": lambda right: late(right, 2.5),
}


class Result(NamedTuple):
    grade: str
    found: dict[tuple[str, str], bool]  # by version and fault; none for a version that is not good as it is
    offset_error: float | None


def analyze(tool: str, paths: list[Path]) -> list[dict[str, Any]]:
    said = subprocess.run([tool, "analyze", "--json", *paths], capture_output=True, text=True, check=True).stdout
    return [json.loads(line) for line in (said.splitlines() if len(paths) > 1 else [said])]


def save(path: Path, left: Samples, right: Samples) -> Path:
    """At half level and on a DC offset, which must hide nothing."""
    with wave.open(str(path), "wb") as file:
        file.setparams((2, 4, RATE, 0, "NONE", ""))
        file.writeframes(((np.stack([left, right], axis=1) / 2 + 0.1) * 2**31).astype("<i4").tobytes())
    return path


def excerpt(tool: str, track: Path, start: float, folder: Path) -> Samples:
    """Decoded by the tool, since FFmpeg refuses one of the tracks."""
    subprocess.run([tool, "route", track, folder / "whole.wav"], capture_output=True, check=True)
    raw = subprocess.check_output(["ffmpeg", "-nostdin", "-v", "error", "-ss", str(start), "-i", folder / "whole.wav",
                                   "-t", str(EXCERPT_SECONDS + 1), "-ar", str(RATE), "-ac", "2",
                                   "-f", "f64le", "-"])
    return np.frombuffer(raw, "<f8").reshape(-1, 2)[:len(TIME)].T


def judge(tool: str, track: Path) -> Result:
    report = analyze(tool, [track])[0]
    if report["grade"] != "good":
        print(f"{track.name}: {report['grade']}: {report['verdict']}", flush=True)
    seconds = report["frames"] / report["sample_rate"]
    if report["channels"] == 1 or seconds < 2 * EXCERPT_SECONDS:
        return Result(report["grade"], {}, None)

    found: dict[tuple[str, str], bool] = {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        left, right = excerpt(tool, track, (seconds - EXCERPT_SECONDS) // 2, folder)
        mid = (left + right) / 2
        for version, pair, faults in ("stereo", (left, right), LOSSES | SHIFTS), ("mid", (mid, mid), SHIFTS):
            paths = [save(folder / f"{fault}.wav", pair[0], plant(pair[1])) for fault, plant in faults.items()]
            plain, *planted = analyze(tool, [save(folder / "plain.wav", *pair), *paths])
            if plain["grade"] == "good":
                found |= {(version, fault): said["grade"] != "good" for fault, said in zip(faults, planted)}
        second = slice(8 * RATE, 9 * RATE)
        offset = analyze(tool, [save(folder / "second.wav", mid[second], late(mid, LATE_FRAMES)[second])])[0]["offset"]
    return Result(report["grade"], found, abs(offset["frames"] - LATE_FRAMES) if offset else float("inf"))


def share_found(results: list[Result], label: str, cases: list[tuple[str, str]]) -> float:
    outcomes = [result.found[case] for result in results for case in cases if case in result.found]
    print(f"{label}: found {sum(outcomes)} of {len(outcomes)} ({100 * sum(outcomes) / len(outcomes):.1f}%)")
    return sum(outcomes) / len(outcomes)


def tracks_in(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.rglob("*")) if path.suffix in (".ogg", ".mp3")
            and not path.is_symlink() and "sounds" not in path.parts]


def main() -> int:
    tracks = tracks_in(Path(sys.argv[2]))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda track: judge(sys.argv[1], track), tracks))

    grades = Counter(result.grade for result in results)
    print(f"\n{len(results)} tracks: {dict(grades)}")
    certain = [("stereo", fault) for fault in LOSSES] + [("mid", fault) for fault in SHIFTS]
    for case in certain + [("stereo", fault) for fault in SHIFTS]:
        share_found(results, ", ".join(case), [case])
    share_found(results, "all in stereo", [("stereo", fault) for fault in LOSSES | SHIFTS])
    found = share_found(results, "losses in stereo, shifts in the mid", certain)

    errors = sorted(result.offset_error for result in results if result.offset_error is not None)
    measured = [error for error in errors if error != float("inf")]
    print(f"one second of the mid: an offset for {len(measured)} of {len(errors)}, "
          f"{sum(error <= 0.05 for error in measured)} within 0.05 frame, the worst {measured[-1]:.3f}")
    holds = grades["faulty"] <= 0.02 * len(results) and grades["doubtful"] <= 0.15 * len(results)
    return 0 if holds and found >= 0.98 else 1


if __name__ == "__main__":
    sys.exit(main())
