"""Usage: separate.py TOOL FOLDER. Scores how well the tool and FFmpeg take centered speech out of released music."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from judge import RATE, TIME, Samples, excerpt, tracks_in

SPEECH = sorted(Path("/usr/share/sounds/alsa").glob("*_*.wav"))
FILTERS = {
    "FFmpeg's `dialoguenhance`": "dialoguenhance",
    "FFmpeg's `surround`": "surround=chl_out=3.0",
    "`surround`, tuned": "surround=chl_out=3.0:fcx=10",
}
FFMPEG = ["ffmpeg", "-nostdin", "-v", "error", "-y"]


def decoded(path: Path, filters: str) -> Samples:
    return np.frombuffer(subprocess.check_output([*FFMPEG, "-i", path, "-af", filters, "-f", "f64le", "-"]), "<f8")


def at_level(samples: Samples) -> Samples:
    return np.asarray(samples * 0.05 / np.sqrt(np.mean(samples**2)))


def ratio_db(found: Samples, speech: Samples) -> float:
    """Speech over all else in `found`, at the delay and the gain that suit it best."""
    size = 2 * len(speech)
    products = np.fft.irfft(np.fft.rfft(found, size) * np.fft.rfft(speech, size).conj())
    share = np.max(products**2) / (np.sum(found**2) * np.sum(speech**2))
    return float(10 * np.log10(share / (1 - share)))


def scores(tool: str, music: Samples, speech: Samples, folder: Path) -> list[float]:
    mix, center = folder / "mix.wav", folder / "center.wav"
    stereo = at_level(music) + speech
    subprocess.run([*FFMPEG, *f"-f f64le -ar {RATE} -ac 2 -i - -c:a pcm_f32le".split(), mix],
                   input=stereo.T.tobytes(), check=True)
    subprocess.run([tool, "center", mix, center], check=True)
    outputs = [decoded(center, "pan=mono|c0=c0"), stereo.mean(0),
               *(decoded(mix, f"{name},pan=mono|c0=FC") for name in FILTERS.values())]
    return [ratio_db(output, speech) for output in outputs]


def main() -> None:
    tool = sys.argv[1]
    words = np.concatenate([decoded(path, f"aresample={RATE}") for path in SPEECH])
    speech = at_level(np.resize(words, len(TIME)))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        excerpts = (excerpt(tool, track, 20, folder) for track in tracks_in(Path(sys.argv[2]))[::3])
        pieces = [music for music in excerpts if music.shape[1] == len(TIME)]
        # Two pieces in mono, placed at -0.6 and 0.4 by the constant-power law.
        angles = np.pi / 4 * (1 + np.array([-0.6, 0.4]))
        panned = [np.array([np.cos(angles), np.sin(angles)]) @ [at_level(a.mean(0)), at_level(b.mean(0))]
                  for a, b in zip(pieces, pieces[1:] + pieces[:1])]
        means = [np.mean([scores(tool, music, speech, folder) for music in kind], axis=0) for kind in (pieces, panned)]
    print(f"| mean of {len(pieces)} mixes, dB | over stereo music | between two panned sources |\n|---|---|---|")
    for label, *row in zip(["`CenterExtractor`", "the mid, (L + R) / 2", *FILTERS], *means):
        print(f"| {label} | {row[0]:.1f} | {row[1]:.1f} |")


if __name__ == "__main__":
    main()
