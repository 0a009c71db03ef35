"""Measures the shipped decorrelator beside others, for the table in design/evaluations.md. All at 48 kHz."""

import numpy as np
from numpy.typing import NDArray

Spectrum = NDArray[np.complex128]
Reals = NDArray[np.float64]

RATE = 48000
SIZE = 16384
HZ = np.fft.rfftfreq(SIZE, 1 / RATE)


def delay(ms: float) -> Spectrum:
    return np.asarray(np.exp(-2j * np.pi * HZ * round(ms * RATE / 1000) / RATE))


def high_pass() -> Spectrum:
    s = 1j * np.tan(np.pi * HZ / RATE) / np.tan(np.pi * 200 / RATE)
    return np.asarray((s * s / (s * s + np.sqrt(2) * s + 1)) ** 2)


def velvet(seed: int) -> Spectrum:
    """One pulse of random sign in each millisecond from 1 to 26, decaying by 30 dB."""
    random = np.random.RandomState(seed)
    pulses = np.zeros(SIZE)
    pulses[48 * np.arange(1, 26) + random.randint(48, size=25)] = random.choice([-1, 1], 25) * np.logspace(0, -1.5, 25)
    return np.fft.rfft(pulses / np.linalg.norm(pulses))


def measure(side: Spectrum) -> list[float]:
    """For mono input, where the left is 1 + side and the right 1 - side."""
    def worst(per_octave: int, above: Reals, below: Reals) -> float:
        centers = 500 * 2 ** (np.arange(5 * per_octave + 1) / per_octave)
        bands = [np.abs(np.log2(np.maximum(HZ, 1) / center)) < 0.5 / per_octave for center in centers]
        return max(abs(float(10 * np.log10(above[band].sum() / below[band].sum()))) for band in bands)

    left, right = np.abs(1 + side) ** 2, np.abs(1 - side) ** 2
    strongest = np.abs(np.fft.irfft(side)).max()
    return [worst(1, left, right), worst(3, left, right), worst(3, left + right, np.full(len(HZ), 4.0)),
            20 * np.log10(strongest)]


def print_comparison(shipped_impulse_response: Reals) -> None:
    allpasses = np.prod([(delay(ms) - 0.5) / (1 - 0.5 * delay(ms)) for ms in (0.9, 1.1, 1.4, 1.5)], axis=0)
    candidates = {
        "**delay, then four allpasses (shipped)**": measure(np.fft.rfft(shipped_impulse_response)),
        "the allpasses alone": measure(allpasses * high_pass()),
        "a plain delay of 11 ms": measure(delay(11) * high_pass()),
        "velvet noise, 25 pulses, best of 1000": min((measure(velvet(seed) * high_pass()) for seed in range(1000)),
                                                     key=lambda figures: sum(figures[:3])),
    }
    print("| decorrelator | octave imbalance | third-octave imbalance | coloration | strongest echo |")
    print("|---|---|---|---|---|")
    for name, figures in candidates.items():
        print(f"| {name} | " + " | ".join(f"{round(figure, 1) + 0:.1f} dB" for figure in figures) + " |")
