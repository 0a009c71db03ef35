"""Turns Google Benchmark's JSON into Markdown tables of ratios between medians."""

import json
import sys
from collections.abc import Iterable

Rates = dict[str, float]  # frames per second, by case

# What, our case, the rival's case, and the ratio that stereofield sets itself as a floor.
CONTESTS = [
    ("steady pan, against JUCE", "pan", "juce_pan", 4),
    ("the same at 32 frames", "pan/float/planar/32", "juce_pan/float/planar/32", 2),
    ("gliding pan, against JUCE's gain ramp", "pan_glide", "juce_pan_glide", 3),
    ("per-frame pan, against a sin and cos per frame", "pan_mono_values", "loop_pan_values", 6),
    ("width, against the native loop", "width", "loop_width", 0.9),
    ("rotator, against the native loop", "rotate", "loop_rotate", 0.9),
    ("mid/side, against the native loop", "encode", "loop_encode", 0.9),
    ("width, against memcpy", "width", "memcpy", 0.8),
    ("rotator, against memcpy", "rotate", "memcpy", 0.8),
    ("mid/side, against memcpy", "encode", "memcpy", 0.8),
    ("Haas, against memcpy", "haas", "memcpy", 0.5),
    ("correlation meter, against the recurrence", "meter", "loop_meter", 12),
    ("mono checker, against the recurrence", "checker", "loop_meter", 8),
]
OTHER_CONTESTS = [
    ("`double` width, against the native loop", "width/double/planar/512", "loop_width/double/planar/512"),
    ("`double` meter, against the recurrence", "meter/double/planar/512", "loop_meter/double/planar/512"),
    ("width 16 bytes off alignment, against the native loop", "width/float/offset/512", "loop_width/float/offset/512"),
    ("rotator in place, against out of place", "rotate/float/in_place/512", "rotate"),
    ("`mix_mono` over 256 voices, against the native loop", "mix_voices", "loop_mix_voices"),
    ("one `StereoMatrix`, against the three-pass chain", "matrix", "chain"),
]
CALLS = ["pan_mono", "pan", "pan_glide", "pan_mono_values", "mix_mono", "width", "width_values", "rotate",
         "rotate_values", "encode", "matrix", "haas", "haas_fade", "widener", "bass_mono", "meter", "checker",
         "bands", "phase_log"]


def table(header: list[str], rows: Iterable[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print()


def report(rates: Rates) -> None:
    def rate(case: str) -> float:
        return rates.get(case if "/" in case else f"{case}/float/planar/512", float("nan"))

    def ratio(first: str, second: str) -> str:
        value = rate(first) / rate(second)
        return "not run" if value != value else f"{value:.{1 if value >= 3 else 2}f}x"

    table(["`float`, planar, 512 frames", "speed", "floor"],
          ([what, ratio(ours, rival) + (" (short)" if rate(ours) < floor * rate(rival) else ""), f"{floor}x"]
           for what, ours, rival, floor in CONTESTS))
    table(["other cases", "speed"], ([what, ratio(ours, rival)] for what, ours, rival in OTHER_CONTESTS))

    sizes = [16, 32, 100, 512, 4096, 65536, 4194304]
    table(["frames", *map(str, sizes)],
          [["width, against memcpy", *(ratio(f"width/float/planar/{n}", f"memcpy/float/planar/{n}") for n in sizes)]])

    variants = ["float/interleaved", "float/offset", "double/planar"]
    table(["call", "ns per 512 frames", "times real time", "time interleaved", "time off alignment", "time in `double`"],
          ([f"`{call}`", f"{512e9 / rate(call):.0f}", f"{float(f'{rate(call) / 48000:.2g}'):,.0f}",
            *(ratio(call, f"{call}/{variant}/512") for variant in variants)] for call in CALLS))

    calls = ["pan_mono", "width", "rotate", "haas", "meter"]
    table(["per-frame call", *(f"`{call}`" for call in calls)],
          [["time, against the formula inline",
            *(ratio(f"inline_{call}/float/per_frame/512", f"{call}/float/per_frame/512") for call in calls)]])

    calls = ["meter", "checker", "bands", "bass_mono", "widener"]
    table(["a minute of silence", *(f"`{call}`" for call in calls)],
          [["time, against a minute of tone",
            *(ratio(f"{call}/float/tone/512", f"{call}/float/silence/512") for call in calls)]])


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        results = json.load(file)
    print("Instruction set: {simd}. Compiler version: {compiler}.\n".format(**results["context"]))
    report({run["run_name"]: run["frames"] for run in results["benchmarks"] if run.get("aggregate_name") == "median"})


if __name__ == "__main__":
    main()
