"""Draws the headphones' time and level differences beside those of a measured head."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]

MEASURED = Path(__file__).parents[2] / "tests/data/kemar_cues.csv"
OCTAVES = [250, 500, 1000, 2000, 4000, 8000]
HZ = np.fft.rfftfreq(8192, 1 / 48000)


def cues(left: Samples, right: Samples) -> list[float]:
    """The time difference in µs, then the level difference in each octave, by the measurement's method."""
    far, near = np.fft.rfft(left, 8192), np.fft.rfft(right, 8192)
    low = (HZ >= 200) & (HZ <= 1400)
    phases = np.angle(near[low] / far[low]) - 2e-6 * np.pi * np.outer(np.arange(1000), HZ[low])
    result = [float(np.argmax(np.cos(phases).sum(axis=1)))]
    for center in OCTAVES:
        band = (HZ >= center / np.sqrt(2)) & (HZ < center * np.sqrt(2))
        near_power, far_power = (np.sum(np.abs(ear[band]) ** 2 / HZ[band]) for ear in (near, far))
        result.append(float(10 * np.log10(near_power / far_power)))
    return result


def draw(series: dict[str, Samples]) -> None:
    lines = MEASURED.read_text(encoding="utf-8").splitlines()
    table = np.array([line.split(",") for line in lines if line[0].isdigit()], dtype=float)
    azimuths, measured = table[:, 0], table[:, 1:]
    model = np.array([cues(series[f"head_{angle:.0f}.left"], series[f"head_{angle:.0f}.right"]) for angle in azimuths])
    errors = (model - measured) ** 2
    print(f"headphones: RMS errors of {np.sqrt(errors[:, 0].mean()):.0f} µs and {np.sqrt(errors[:, 1:].mean()):.2f} dB")

    time, level = plt.subplots(1, 2, figsize=(8, 3.6), layout="constrained")[1]
    time.plot(azimuths, model[:, 0], color="#52606d", label="the model")
    time.plot(azimuths, measured[:, 0], ".", color="#52606d", label="KEMAR")
    for color, hz in enumerate((250, 1000, 4000, 8000)):
        level.plot(azimuths, model[:, 1 + OCTAVES.index(hz)], color=f"C{color}", label=f"{hz} Hz")
        level.plot(azimuths, measured[:, 1 + OCTAVES.index(hz)], ".", color=f"C{color}")
    for axes, label in (time, "the far ear is later by, µs"), (level, "the far ear is fainter by, dB"):
        axes.set(xlabel="azimuth: 0° is ahead, and 180° behind", ylabel=label, xticks=range(0, 181, 45), axisbelow=True)
        axes.grid(color="#e4e7eb")
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(loc="lower center" if axes is time else "upper left", frameon=False, fontsize="small")
