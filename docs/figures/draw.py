"""Draws the manual's plots from the series on standard input, and the speed chart from its table."""

import re
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

import decorrelators
import head
import wideners

HERE = Path(__file__).parent
Series = dict[str, wideners.Samples]


def new_plot(x_label: str, y_label: str, height: float = 3.6) -> Axes:
    axes = plt.subplots(figsize=(8, height), layout="constrained")[1]
    axes.set(xlabel=x_label, ylabel=y_label, axisbelow=True)
    axes.grid(color="#e4e7eb")
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def save(name: str) -> None:
    plt.savefig(HERE / f"{name}.svg", metadata={"Date": None, "Creator": None})


def pan_laws(series: Series) -> None:
    axes = new_plot("pan", "right gain")
    for name, gains in series.items():
        if name.endswith(".right") and len(gains) == 960:
            axes.plot(np.arange(1, 961) / 480 - 1, gains, label=name.removesuffix(".right"))
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    save("pan_laws")


def move_power(series: Series) -> None:
    axes = new_plot("ms into a 20 ms move from hard left to hard right", "power, dB")
    # Between the two hard pans, a ramp of the gains is the linear law.
    for name, label in ("constant_power", "stereofield: the pan glides"), ("linear", "ramping the two gains"):
        power = series[f"{name}.left"] ** 2 + series[f"{name}.right"] ** 2
        axes.plot(np.arange(1, 961) / 48, 10 * np.log10(power), label=label)
    axes.legend(loc="center", frameon=False)
    save("move_power")


def mono_sum(series: Series) -> None:
    axes = new_plot("Hz", "mono sum, dB")
    for name, label in ("haas", "HaasWidener (5 ms, wet 0.5)"), ("widener", "MonoSafeWidener (amount 1)"):
        mono = (series[f"{name}.left"] + series[f"{name}.right"]) / 2
        level = 20 * np.log10(np.abs(np.fft.rfft(mono)))
        axes.semilogx(np.fft.rfftfreq(len(mono), 1 / 48000)[1:], level[1:], label=label,
                      lw=0.7 if name == "haas" else 2.5)
    axes.set(xlim=(20, 20000), ylim=(-8, 1))
    axes.legend(loc="lower left", ncols=2, frameon=False)
    save("mono_sum")


def multiband(series: Series) -> None:
    axes = new_plot("Hz", "gain")
    hz = np.fft.rfftfreq(len(series["bands_mid.left"]), 1 / 48000)[1:]
    axes.stairs([0, 1, 1.6, 0.7], [20, 100, 750, 5000, 20000], baseline=None, color="#9aa5b1", ls="--",
                label="the widths")
    for name, label in ("bands_side", "side"), ("bands_mid", "mid, and so the mono sum"):
        axes.semilogx(hz, np.abs(np.fft.rfft(series[f"{name}.left"]))[1:], label=label, lw=2)
    axes.set(xlim=(20, 20000))
    axes.legend(loc="upper left", frameon=False)
    save("multiband")


def imbalance(series: Series) -> None:
    axes = new_plot("note, at the default amount of 0.5", "right over left, dB")
    for name, label in ("widener", "MonoSafeWidener"), ("phase", "PhaseWidener"):
        clicks = {amount: [series[f"{name}{key}.{side}"] for side in ("left", "right")]
                  for amount, key in ((0.5, "_default"), (1, ""))}
        axes.plot(wideners.NOTES, wideners.imbalance_by_note(*clicks[0.5]), "o-", label=label, lw=1, ms=4)
        for amount, click in clicks.items():
            wideners.print_row(f"`{label}` at {amount}", *click)
    axes.set_xticks([48, 57, 60, 69, 72, 81, 84], ["C3", "A3", "C4", "A4", "C5", "A5", "C6"])
    axes.legend(loc="upper left", frameon=False)
    save("imbalance")


def speed() -> None:
    page = (HERE.parent / "performance.md").read_text(encoding="utf-8")
    table = page.split("## Against the alternatives")[1].split("speed.svg")[0]
    labels = re.findall(r"^\| speed \| (\S+) \| (\S+) \|", table, re.MULTILINE)[0]  # the two widest sets
    rows = re.findall(r"^\| ([^|]+) \| ([\d.]+)x[^|]* \| ([\d.]+)x", table, re.MULTILINE)
    names = [row[0] for row in rows]
    axes = new_plot("speed, as a multiple of the rival's", "", 7)
    for column, label in enumerate(labels):
        ratios = np.array([row[1 + column] for row in rows], dtype=float)
        axes.barh(np.arange(len(rows)) + 0.4 * column - 0.2, ratios - 1, 0.4, left=1, label=label)
    axes.axvline(1, color="#52606d", lw=0.8)
    axes.set_yticks(range(len(rows)), names)
    axes.set(xscale="log", xlim=(0.25, 100), ylim=(len(rows) - 0.4, -0.6))
    axes.set_xticks([0.3, 1, 3, 10, 30], ["0.3x", "1x", "3x", "10x", "30x"])
    axes.legend(loc="lower right", frameon=False)
    save("speed")


def main() -> None:
    plt.switch_backend("svg")
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "stereofield", "font.family": "sans-serif"})
    series = {name: np.array(values, dtype=float) for name, *values in map(str.split, sys.stdin)}
    pan_laws(series)
    move_power(series)
    mono_sum(series)
    multiband(series)
    imbalance(series)
    head.draw(series)
    save("headphones")
    speed()
    decorrelators.print_comparison((series["widener.left"] - series["widener.right"]) / 2)


if __name__ == "__main__":
    main()
