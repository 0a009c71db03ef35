"""Turns Google Benchmark's JSON into Markdown tables of ratios between medians."""

import json
import math
import sys
from collections.abc import Iterable

Rates = dict[str, float]  # frames per second, by case

LEVELS = {"avx512": "AVX-512", "avx2": "AVX2", "sse2": "SSE2", "neon": "NEON", "portable": "portable"}

# What, our case, the rival's case, and the floors that stereofield sets itself on AVX-512, AVX2 and SSE2.
# A rival with @ is built for the same level.
CONTESTS: list[tuple[str, str, str, list[float]]] = [
    ("steady pan, against JUCE", "pan", "juce_pan", [4]),
    ("gliding pan, against JUCE's gain ramp", "pan_glide", "juce_pan_glide", [16, 9, 4.5]),
    ("per-frame pan, against a sin and cos per frame", "pan_mono_values", "loop_pan_values", [6]),
    ("width, against the plain loop", "width", "loop_width@", [0.9, 0.9, 0.9]),
    ("rotator, against the plain loop", "rotate", "loop_rotate@", [0.9, 0.9, 0.9]),
    ("mid/side, against the plain loop", "encode", "loop_encode@", [0.9, 0.9, 0.9]),
    ("width, against memcpy", "width", "memcpy", [0.8]),
    ("rotator, against memcpy", "rotate", "memcpy", [0.8]),
    ("mid/side, against memcpy", "encode", "memcpy", [0.8]),
    ("Haas, against memcpy", "haas", "memcpy", [0.5]),
    ("phase widener, against memcpy", "phase_widener", "memcpy", [0.15, 0.15]),
    ("bass mono, against JUCE", "bass_mono", "juce_bass_mono", [2, 2]),
    ("four-band width, against JUCE", "multiband", "juce_multiband", [2, 2]),
    ("crossfeed, against libbs2b", "crossfeed", "bs2b", [1.5, 1.5]),
    ("mono-safe widener, against release 0.1.0", "widener", "released_widener", [1.5, 1.5]),
    ("correlation meter, against the recurrence", "meter", "loop_meter", [20, 12, 7]),
    ("mono checker, against the recurrence", "checker", "loop_meter", [8]),
    ("game mixer at 64 frames, against JUCE", "game/float/planar/64", "juce_game/float/planar/64", [5, 5]),
    ("game mixer at 512 frames, against JUCE", "game", "juce_game", [5, 5]),
    ("steady pan, against VOLK", "pan", "volk_pan", []),
    ("mid/side, against VOLK", "encode", "volk_encode", []),
    ("correlation meter, against VOLK", "meter", "volk_meter", []),
]
# What, a case, the case that its time is compared with, and the most that stereofield accepts.
COSTS: list[tuple[str, str, str, list[float]]] = [
    ("`DualPanner` at rest, against `StereoMatrix`", "dual_pan", "matrix@", [1.15] * 3),
    ("`MatrixMixer` at rest, against `StereoMatrix`", "mixer", "matrix@", [1.15] * 3),
    ("`DualPanner` gliding, against `Panner`", "dual_pan_glide", "pan_glide@", [2.2] * 3),
    ("`BassMono` gliding, against at rest", "bass_mono_glide", "bass_mono@", [4, 4]),
    ("`MultibandWidth`, one crossover gliding", "multiband_glide", "multiband@", [4, 4]),
    ("`Crossfeed` gliding, against at rest", "crossfeed_glide", "crossfeed@", [4, 4]),
    ("`CorrelationMeter` removing DC, against not", "meter_dc", "meter@", [2] * 3),
    ("`MonoChecker` removing DC, against not", "checker_dc", "checker@", [2] * 3),
    ("`PhaseLog` removing DC, against not", "phase_log_dc", "phase_log@", [2] * 3),
]
OTHER_CONTESTS = [
    ("width, against the native loop", "width", "loop_width"),
    ("`double` width, against the native loop", "width/double/planar/512", "loop_width/double/planar/512"),
    ("`double` meter, against the recurrence", "meter/double/planar/512", "loop_meter/double/planar/512"),
    ("width 16 bytes off alignment, against the native loop", "width/float/offset/512", "loop_width/float/offset/512"),
    ("rotator in place, against out of place", "rotate/float/in_place/512", "rotate"),
    ("`mix_mono` over 256 voices, against the native loop", "mix_voices", "loop_mix_voices"),
    ("one `StereoMatrix`, against the three-pass chain", "matrix", "chain"),
]
CALLS = ["pan_mono", "pan_mono_hard", "pan", "pan_glide", "pan_glide_sine_4_5db", "pan_crossfade", "pan_mono_values",
         "mix_mono", "dual_pan", "dual_pan_glide", "width", "width_values", "rotate", "rotate_values", "encode",
         "matrix", "swap", "mixer", "mixer_glide", "haas", "haas_fade", "widener", "phase_widener", "bass_mono",
         "bass_keep_mid", "multiband", "crossfeed", "meter", "checker", "bands", "phase_log", "aligner", "goniometer",
         "snapshot"]


def table(header: list[str], rows: Iterable[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print()


def times(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:.{1 if value >= 3 else 2}f}x"


def flagged(figure: str, missed: bool, limit: str = "") -> str:
    remark = f"{'MISSES' if missed else ''} {limit}".strip()
    return f"{figure} ({remark})" if remark else figure


def report(rates: Rates) -> None:
    def rate(case: str, level: str = "") -> float:
        name = case.rstrip("@") if "/" in case else f"{case.rstrip('@')}/float/planar/512"
        return rates.get(f"{name}@{level}" if level else name, math.nan)

    def ratio(first: str, second: str) -> str:
        return times(rate(first) / rate(second))

    levels = [level for level in LEVELS if not math.isnan(rate("width", level))]
    vector_levels = levels[:-1]

    def by_level(what: str, ours: str, rival: str, limits: list[float], cost: bool) -> list[str]:
        cells = []
        for level in vector_levels:
            speed = rate(ours, level) / rate(rival, level if rival.endswith("@") else "")
            value = 1 / speed if cost else speed
            limit = dict(zip(LEVELS, limits)).get(level)
            missed = limit is not None and (value > limit if cost else value < limit)
            cells.append(flagged(times(value), missed, "" if limit is None else f"{limit}x"))
        return [what, *cells]

    names = [LEVELS[level] for level in vector_levels]
    table(["speed (floor)", *names], (by_level(*contest, cost=False) for contest in CONTESTS))
    table(["time (limit)", *names], (by_level(*cost, cost=True) for cost in COSTS))

    def least_gain(wide: str, narrow: str) -> list[str]:
        cases = [name.removesuffix(f"@{wide}") for name in rates if name.endswith(f"@{wide}")]
        gain, case = min((rate(case, wide) / rate(case, narrow), case) for case in cases
                         if not case.startswith(("loop_", "snapshot")))  # these have no vector code of ours
        return [f"{LEVELS[wide]}, against {LEVELS[narrow]}", flagged(times(gain), gain < 1), f"`{case}`"]

    table(["a wider set (floor 1x)", "least speed", "case"], map(least_gain, vector_levels, vector_levels[1:]))

    def real_time(what: str, case: str, floor: int) -> list[str]:
        speeds = (rate(case, level) / 48e3 for level in vector_levels)
        return [f"{what}, times real time (floor {floor}x)", *(flagged(f"{x:.0f}x", x < floor) for x in speeds)]

    finder = "finder/float/planar/4096"
    table(["at 48 kHz", *names], [
        real_time("`DelayFinder`", finder, 500),
        ["its worst `process`, in microseconds", *(f"{4096e6 / rate(finder, level):.0f}" for level in vector_levels)],
        ["its `offset()`, in microseconds", *(f"{512e6 / rate('finder_offset', level):.0f}" for level in vector_levels)],
        real_time("a fractional `ChannelAligner`", "aligner", 5000)])
    short_pan = rate("pan/float/planar/32") / rate("juce_pan/float/planar/32")
    table(["other cases", "speed"], [
        ["steady pan at 32 frames, against JUCE (floor 2x)", flagged(times(short_pan), short_pan < 2)],
        *([what, ratio(ours, rival)] for what, ours, rival in OTHER_CONTESTS)])

    sizes = [16, 32, 100, 512, 4096, 65536, 4194304]
    table(["frames", *map(str, sizes)],
          ([f"width, against {name}", *(ratio(f"width/float/planar/{n}", f"{rival}/float/planar/{n}") for n in sizes)]
           for name, rival in [("memcpy", "memcpy"), ("the native loop", "loop_width")]))

    calls = ["pan", "pan_glide", "width", "rotate", "encode", "meter"]
    gains = (rate(call, "scalar") / rate(f"loop_{call}", "scalar") for call in calls)
    table(["without the vectorizer (floor 1x)", *(f"`{call}`" for call in calls)],
          [["portable path, against the plain loop", *(flagged(times(gain), gain < 1) for gain in gains)]])

    variants = ["float/interleaved", "float/offset", "double/planar"]
    table(["call", *(f"{LEVELS[level]}, ns" for level in levels), "interleaved", "off alignment", "`double`"],
          ([f"`{call}`", *(f"{512e9 / rate(call, level):.0f}" for level in levels),
            *(ratio(call, f"{call}/{variant}/512") for variant in variants)] for call in CALLS))

    calls = ["pan_mono", "width", "rotate", "haas", "meter"]
    table(["per-frame call", *(f"`{call}`" for call in calls)],
          [["time, against the formula inline",
            *(ratio(f"inline_{call}/float/per_frame/512", f"{call}/float/per_frame/512") for call in calls)]])

    calls = ["meter", "checker", "bands", "bass_mono", "multiband", "crossfeed", "widener"]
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
