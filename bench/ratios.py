"""Turns Google Benchmark's JSON into Markdown tables of ratios."""

import json
import math
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterable

Rates = dict[str, float]  # frames per second, by case

LEVELS = {"avx512": "AVX-512", "avx2": "AVX2", "sse2": "SSE2", "neon": "NEON", "portable": "portable"}

# What, our case, and the rival's case. A rival that ends in @ is built for the same instruction set.
CONTESTS = [
    ("game mixer, against the hand-written loop", "game", "loop_game@"),
    ("game mixer at 64 frames, against that loop", "game/float/planar/64", "loop_game/float/planar/64@"),
    ("game mixer with fast moves, against that loop", "game_fast", "loop_game_fast@"),
    ("game mixer at 64 frames with fast moves, against that loop", "game_fast/float/planar/64",
     "loop_game_fast/float/planar/64@"),
    ("a `Panner` for each voice, against that loop", "game_panners", "loop_game@"),
    ("game mixer, against JUCE", "game", "juce_game"),
    ("game mixer at 64 frames, against JUCE", "game/float/planar/64", "juce_game/float/planar/64"),
    ("steady pan, against JUCE", "pan", "juce_pan"),
    ("gliding pan by the default law, against JUCE's gain ramp", "pan_glide", "juce_pan_glide"),
    ("per-frame pan, against a sin and cos per frame", "pan_mono_values", "loop_pan_values"),
    ("width, against the plain loop", "width", "loop_width@"),
    ("rotator, against the plain loop", "rotate", "loop_rotate@"),
    ("mid/side, against the plain loop", "encode", "loop_encode@"),
    ("width, against memcpy", "width", "memcpy"),
    ("16-bit width, against a loop with lrint at -O2", "width_pcm", "loop_width_pcm"),
    ("a chain of three, against its stages by hand", "chain", "by_hand@"),
    ("bass mono, against JUCE", "bass_mono", "juce_bass_mono"),
    ("four-band width, against JUCE", "multiband", "juce_multiband"),
    ("crossfeed, against libbs2b", "crossfeed", "bs2b"),
    ("correlation meter, against the recurrence", "meter", "loop_meter"),
    ("steady pan, against VOLK", "pan", "volk_pan"),
    ("mid/side, against VOLK", "encode", "volk_encode"),
    ("correlation meter, against VOLK", "meter", "volk_meter"),
    ("FFT of 1024 points, against FFTW", "fft/float/planar/1024", "fftw/float/planar/1024"),
]
# The rows of the race, and their cases.
RACE = [
    ("pan", "pan"), ("balance", "balance"), ("dual pan", "dual_pan"), ("width", "width"), ("rotation", "rotation"),
    ("mid/side", "mid_side"), ("Haas", "haas"), ("correlation", "correlation"), ("mono check", "mono_check"),
    ("pan moves", "pan_moves"), ("linear or -6 dB pan moves", "linear_moves"), ("-4.5 dB pan moves", "4_5db_moves"),
    ("gain moves", "gain_moves"), ("pan and gain move", "pan_and_gain_moves"), ("balance moves", "balance_moves"),
    ("dual pan moves", "dual_pan_moves"), ("width moves", "width_moves"), ("rotation moves", "rotation_moves"),
    ("Haas's wet gain moves", "haas_moves"),
]
# What, the case with the library's formula, and the case without.
FORMULAS = [
    ("`with_width`, against the same inline", "formula_width", "inline_width"),
    ("`to_mid_side` and `from_mid_side`, against the same inline", "formula_mid_side", "inline_mid_side"),
    ("`pan_gains`, against its polynomial inline, with `std::clamp`", "formula_pan", "inline_pan"),
    ("`pan_gains`, against its polynomial inline, with no clamp", "formula_pan", "unclamped_pan"),
    ("the guide's module on `xsimd::batch<float>`, against that polynomial", "formula_module", "inline_module"),
    ("that module, against xsimd's `sincos`", "formula_module", "sincos_module"),
]
# What, and its case. One that ends in @ runs on the widest instruction set.
VOICES = [
    ("`VoiceMixer`, 256 voices", "game@"), ("8 voices", "game_8@"), ("20 voices", "game_20@"),
    ("20 voices spread over a pool of 1,000", "game_20_of_1000@"), ("16-bit voices", "game_pcm@"),
    ("copied, without `Borrowed`", "game_copied@"), ("with sends", "game_sends@"),
    ("on headphones", "game_headphones@"), ("miniaudio's spatializer", "miniaudio_game"),
    ("OpenAL Soft", "openal_game"), ("OpenAL Soft with HRTF", "openal_hrtf_game"),
]
CALLS = ["pan_mono", "pan", "pan_glide", "pan_glide_sine_4_5db", "pan_mono_values", "mix_mono", "dual_pan",
         "dual_pan_glide", "width", "width_values", "rotate", "rotate_values", "encode", "matrix", "mixer_glide",
         "haas", "widener", "phase_widener", "bass_mono", "bass_mono_glide", "bass_keep_mid", "multiband",
         "multiband_keep_mid", "crossfeed", "aligner", "meter", "meter_dc", "checker", "levels", "bands", "phase_log",
         "goniometer", "pan_gains", "breakpoints"]
# What, its case, and the frames of one call.
TRANSFORMS = [("`CenterExtractor`", "center", 1024), ("`PositionMeter`", "positions", 1024),
              ("`DelayFinder`", "finder", 4096)]


def table(header: list[str], rows: Iterable[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print()


def times(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:.{1 if value >= 3 else 2}f}x"


def report_race(rates: Rates) -> None:
    cells = [(layout, frames) for layout in ["planar", "interleaved"] for frames in [32, 64, 512]]

    def ratios(case: str, side: str) -> list[float]:
        return [rates.get(f"race_{case}/float/{layout}/{frames}", math.nan)
                / rates.get(f"{side}_{case}/float/{layout}/{frames}", math.nan) for layout, frames in cells]

    table(["against `-O3` (with AVX2 and FMA)", *(f"{layout}, {frames}" for layout, frames in cells)],
          ([what, *(f"{times(a)} ({times(b)})" for a, b in zip(ratios(case, "plain"), ratios(case, "tuned")))]
           for what, case in RACE))
    for side in ["plain", "tuned"]:
        every = [cell for _, case in RACE for cell in ratios(case, side)]
        print(f"Against {side} loops: from {times(min(every))} to {times(max(every))}, "
              f"with a median of {times(statistics.median(every))}.\n")


def report(rates: Rates) -> None:
    def rate(case: str, level: str = "") -> float:
        name = case.rstrip("@") if "/" in case else f"{case.rstrip('@')}/float/planar/512"
        return rates.get(f"{name}@{level}" if level else name, math.nan)

    def ratio(first: str, second: str) -> str:
        return times(rate(first) / rate(second))

    report_race(rates)
    levels = [level for level in LEVELS if level != "portable" and not math.isnan(rate("width", level))]
    names = [LEVELS[level] for level in levels]
    table(["speed", *names],
          ([what, *(times(rate(ours, level) / rate(rival, level if rival.endswith("@") else "")) for level in levels)]
           for what, ours, rival in CONTESTS))

    table(["in a loop at `-O3`", "speed"], ([what, ratio(ours, theirs)] for what, ours, theirs in FORMULAS))

    def voice_ns(case: str, frames: int) -> str:
        found = rate(f"{case.rstrip('@')}/float/planar/{frames}", levels[0] if case.endswith("@") else "")
        return "-" if math.isnan(found) else f"{frames * 1e9 / found:.0f}"

    table([f"ns for each playing voice, on {names[0]}", "512 frames", "64 frames"],
          ([what, voice_ns(case, 512), voice_ns(case, 64)] for what, case in VOICES))

    table(["200 automated tracks, against a mixer that", "512 frames", "64 frames"],
          ([what, *(ratio(f"tracks/double/planar/{n}", f"tracks_by_{case}/double/planar/{n}") for n in [512, 64])]
           for what, case in [("calls `sin` and `cos` for each frame", "sines"),
                              ("has a vectorized polynomial for each frame", "polynomial"),
                              ("ramps two gains, and so ignores the law on the way", "ramps")]))

    sizes = [16, 32, 100, 512, 4096, 65536, 4194304]
    table(["frames", *map(str, sizes)],
          [["width, against the plain loop",
            *(ratio(f"width/float/planar/{n}", f"loop_width/float/planar/{n}") for n in sizes)]])

    table(["call", *(f"{name}, ns" for name in names), "interleaved", "`double`"],
          ([f"`{call}`", *(f"{512e9 / rate(call, level):.0f}" for level in levels),
            *(ratio(call, f"{call}/{variant}/512") for variant in ["float/interleaved", "double/planar"])]
           for call in CALLS))

    table(["at 48 kHz", *names], [
        *([f"{what}, times real time", *(f"{rate(f'{case}/float/planar/{n}', level) / 48e3:.0f}x" for level in levels)]
          for what, case, n in TRANSFORMS),
        ["`CenterExtractor`'s worst call of up to 1024 frames, µs",
         *(f"{1024e6 / rate('center/float/planar/1024', level):.0f}" for level in levels)],
        ["`DelayFinder::offset()`, µs", *(f"{512e6 / rate('finder_offset', level):.0f}" for level in levels)]])

    def per_frame(ours: str, other: str) -> str:
        return ratio(f"{other}/float/per_frame/512", f"{ours}/float/per_frame/512")

    table(["one frame at a time", "time"], [
        *([f"`{call}`, against the formula inline", per_frame(call, f"inline_{call}")]
          for call in ["pan_mono", "width", "meter"]),
        ["`set_pan` and a frame, against `sinf` and `cosf`", per_frame("set_pan", "inline_set_pan")],
        ["`set_cutoff_hz` and a frame, against the frame alone", per_frame("set_cutoff", "bass_mono")]])

    calls = ["meter", "bands", "bass_mono", "multiband", "crossfeed", "widener"]
    table(["a minute of silence", *(f"`{call}`" for call in calls)],
          [["time, against a minute of tone",
            *(ratio(f"{call}/float/tone/512", f"{call}/float/silence/512") for call in calls)]])


def read_rates(path: str) -> tuple[dict[str, str], Rates]:
    """Returns what was measured on, and each case's rate."""
    with open(path, encoding="utf-8") as file:
        results = json.load(file)
    repetitions = defaultdict(list)
    for run in results["benchmarks"]:
        if run["run_type"] == "iteration":
            repetitions[run["run_name"]].append(run["frames"])
    # A neighbor on the same core only ever slows a case. If it does so about half the time, a median is a toss-up.
    return results["context"], {case: statistics.quantiles(rates, n=10)[-1] for case, rates in repetitions.items()}


def main() -> None:
    context, rates = read_rates(sys.argv[1])
    print("Instruction set: {simd}. Compiler version: {compiler}.\n".format(**context))
    report(rates)


if __name__ == "__main__":
    main()
