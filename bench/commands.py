"""Times whole commands in turns: the tool beside FFmpeg and SoX."""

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


def ffmpeg(audio_filter: str) -> list[str]:
    return f"ffmpeg -nostdin -v error -i in.wav -af {audio_filter} -c:a pcm_s24le out.wav".split()


def compare_tools(tool: str, folder: Path) -> None:
    subprocess.run("sox -n -r 48000 -c 2 -b 24 in.wav synth 600 whitenoise whitenoise vol 0.4".split(),
                   cwd=folder, check=True)
    commands = {
        "stereofield width": [tool, *"width in.wav out.wav --width 1.5".split()],
        "ffmpeg -af stereotools": ffmpeg("stereotools=base=0.25"),
        "sox remix": "sox in.wav out.wav remix 1v1.25,2v-0.25 1v-0.25,2v1.25".split(),
        "stereofield center": [tool, *"center in.wav out.wav".split()],
        "ffmpeg -af dialoguenhance": ffmpeg("dialoguenhance"),
        "stereofield analyze": [tool, "analyze", "in.wav"],
    }
    seconds = medians(list(commands.values()), folder)
    table(["10 minutes of 24-bit stereo", "seconds", "times real time"],
          ([f"`{name}`", f"{taken:.2f}", f"{600 / taken:.0f}x"] for name, taken in zip(commands, seconds)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare_tools(sys.argv[1], Path(scratch))
