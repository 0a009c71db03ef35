"""Compares the two wideners on a scale and on recorded speech, from their responses to a centered click."""

import wave
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]

RATE = 48000
NOTES = np.arange(48, 85)  # MIDI numbers, C3 to C6
SPEECH = Path("/usr/share/sounds/alsa")
WINDOW = RATE // 20


def imbalance_by_note(left: Samples, right: Samples) -> Samples:
    """Right over left in dB, for a steady tone."""
    hz = 440 * 2 ** ((NOTES - 69) / 12)
    turns = np.exp(-2j * np.pi * np.outer(hz, np.arange(len(left))) / RATE)
    imbalance: Samples = 20 * np.log10(np.abs(turns @ right) / np.abs(turns @ left))
    return imbalance


def speech() -> Samples:
    parts = []
    for path in sorted(SPEECH.glob("*_*.wav")):
        with wave.open(str(path)) as file:
            parts.append(np.frombuffer(file.readframes(file.getnframes()), "<i2"))
    voice: Samples = np.concatenate(parts).astype(np.float64)
    return voice


def print_row(name: str, left: Samples, right: Samples) -> None:
    voice = speech()
    size = len(voice) // WINDOW * WINDOW
    out = [np.fft.irfft(np.fft.rfft(voice, size) * np.fft.rfft(click, size)) for click in (left, right)]
    left_power, right_power = ((channel.reshape(-1, WINDOW) ** 2).sum(axis=1) for channel in out)
    loud = left_power + right_power > (left_power + right_power).mean() / 10
    imbalance = np.abs(10 * np.log10(right_power[loud] / left_power[loud]))
    print(f"| {name} | {np.abs(imbalance_by_note(left, right)).max():.1f} dB | {np.median(imbalance):.1f} dB | "
          f"{np.percentile(imbalance, 95):.1f} dB | {np.corrcoef(out)[0, 1]:.2f} |")
