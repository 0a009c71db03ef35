"""Usage: small_chip.py INCLUDE. Prints the instructions that a frame takes on a Cortex-M4, counted under QEMU."""

import subprocess
import sys
import tempfile
from pathlib import Path

from ratios import table

M4 = ("arm-none-eabi-g++ -std=c++20 -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -fno-exceptions"
      " -Wno-psabi --specs=nosys.specs -nostartfiles").split()
FRAMES = 32

# It starts and exits as a Linux process, which is what qemu-arm runs.
PROGRAM = """#include <stereofield/stereofield.hpp>
using namespace stereofield;
#include "pedal.hpp"
extern "C" { void* __dso_handle; void* _sbrk(int bytes) {
  alignas(8) static char heap[1 << 20]; static int used; return heap + (used += bytes) - bytes; } }
float left[FRAMES], right[FRAMES], out[2][FRAMES];
std::int32_t words[2][2 * FRAMES];
extern "C" [[gnu::noinline]] void mark() { asm volatile("" ::: "memory"); }
extern void (*__init_array_start[])(), (*__init_array_end[])();
struct Biquads {
  struct { float b0 = .2F, b1 = .4F, b2 = .2F, a1 = -.5F, a2 = .3F, s1 = 0, s2 = 0; } sections[3];
  float process(float x) {
    for (auto& f : sections) {
      const float y = f.b0 * x + f.s1;
      f.s1 = f.b1 * x - f.a1 * y + f.s2; f.s2 = f.b2 * x - f.a2 * y; x = y;
    }
    return x;
  }
};
extern "C" void _start() {
  for (int i = 0; i < FRAMES; ++i) { left[i] = float(i * 37 % 61 - 30) / 41; right[i] = float(i * 23 % 59 - 29) / 43; }
  for (int i = 0; i < 2 * FRAMES; ++i) words[0][i] = (i * 37 % 61 - 30) << 24;
  for (auto construct = __init_array_start; construct != __init_array_end; ++construct) (*construct)();
  const Planar in{left, right};
  const Planar to{out[0], out[1]};
  [[maybe_unused]] OBJECT;
  for (int block = 0; block < BLOCKS; ++block) {
    asm volatile("" :: "r"(&object) : "memory");
    [[maybe_unused]] const float knob = block < MOVING_BLOCKS && block % 2 ? 0.4F : 0.3F;
    mark();
    CALL;
  }
  mark();
  asm volatile("mov r0, #0; mov r7, #1; svc 0" ::: "memory");
}"""

BLOCK = "object.process(in, to)"
EACH = "for (int i = 0; i < FRAMES; ++i) out[0][i] = "
MONO = "object.process_mono(left, to)"


def gliding(name: str, setters: str, call: str = BLOCK, law: str = "") -> tuple[str, str]:
    return f"{name}<float> object{{{law}}}; object.set_glide_ms(20)", f"object.{setters}; {call}"


# What, its declaration, and its call. A call that uses `knob` is counted at rest, and with a new value in each block.
CASES = {
    "three `float` biquads, for comparison": ("Biquads object", EACH + "object.process(left[i])"),
    "`Panner`": gliding("Panner", "set_pan(knob)", MONO),
    "`Panner`, with a square-root law": gliding("Panner", "set_pan(knob)", MONO, "PanLaw::square_root_3db"),
    "`DualPanner`": gliding("DualPanner", "set_position_and_width(0, knob)"),
    "`StereoWidth`": gliding("StereoWidth", "set_width(knob)"),
    "`StereoRotator`": gliding("StereoRotator", "set_degrees(90 * knob)"),
    "`MatrixMixer`": gliding("MatrixMixer", "set_matrix({knob, knob, -knob, knob})"),
    "`MidSide`": ("MidSide<float> object", "object.encode(in, to)"),
    "`HaasWidener`": gliding("HaasWidener", "set_wet_gain(knob)"),
    "`PhaseWidener`": gliding("PhaseWidener", "set_amount(knob)"),
    "`MonoSafeWidener`": gliding("MonoSafeWidener", "set_amount(knob)"),
    "`Crossfeed`": gliding("Crossfeed", "set_cutoff_hz(2000 * knob)"),
    "`BassMono`": gliding("BassMono", "set_cutoff_hz(400 * knob)"),
    "`MultibandWidth`": gliding("MultibandWidth", "set_crossover_hz(0, 400 * knob)"),
    "`ChannelAligner`, with a fractional offset": (
        "ChannelAligner<float> object; object.set_offset_frames(2.5)", BLOCK),
    "`CorrelationMeter`": ("CorrelationMeter<float> object", "object.process(in)"),
    "`CorrelationMeter`, by frames": ("CorrelationMeter<float> object", EACH + "object.process({left[i], right[i]})"),
    "`MonoChecker`": ("MonoChecker<float> object", "object.process(in)"),
    "`LevelMeter`": ("LevelMeter<float> object", "object.process(in)"),
    "`BandMeter`": ("BandMeter<float> object", "object.process(in)"),
    "`gain_from_db` on every frame": ("int object", EACH + "gain_from_db(20 * left[i])"),
}
PEDAL = ("Pedal object; object.set_up(); std::uint16_t adc[2]",
         "adc[0] = adc[1] = std::uint16_t(4000 * knob);"
         "object.on_i2s_block(words[0], words[1], adc, block < 64 || block >= 100)")
RECIPES = Path(__file__).parent.parent / "examples/recipes"


def count_blocks(folder: Path, case: tuple[str, str], level: str, moving: int, blocks: int) -> list[int]:
    """The instructions of each block. The knob turns in the first `moving` of them."""
    defines = [f"-DFRAMES={FRAMES}", f"-DOBJECT={case[0]}", f"-DCALL={case[1]}", f"-DBLOCKS={blocks}",
               f"-DMOVING_BLOCKS={moving}"]
    subprocess.run([*M4, level, "-I", sys.argv[1], "-I", str(RECIPES), *defines, "-x", "c++", "-", "-o",
                    str(folder / "program")], input=PROGRAM, text=True, check=True)
    trace = subprocess.run(["qemu-arm", "-singlestep", "-d", "exec,nochain", str(folder / "program")],
                           stderr=subprocess.PIPE, check=True).stderr
    marks = [number for number, line in enumerate(trace.splitlines()) if line.endswith(b" mark")]
    return [end - start for start, end in zip(marks, marks[1:])]


def per_frame(folder: Path, case: tuple[str, str], moves: bool, level: str = "-O2") -> str:
    """The first blocks are left out, since a filter settles in them."""
    if moves and "knob" not in case[1]:
        return "-"
    return f"{sum(count_blocks(folder, case, level, 16 if moves else 0, 16)[8:]) / (8 * FRAMES):.0f}"


def worst_block(folder: Path, level: str) -> str:
    """The knobs turn and stop. Then the pedal is switched off and on again, and the run outlasts its fades."""
    return f"{max(count_blocks(folder, PEDAL, level, 16, 180)) / FRAMES:.0f}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        table(["instructions a frame", "at rest", "in motion"],
              ([what, *(per_frame(work, case, moves) for moves in [False, True])] for what, case in CASES.items()))
        table(["the pedal, in instructions a frame", "at rest", "in motion", "worst block"],
              ([f"`{level}`", *(per_frame(work, PEDAL, moves, level) for moves in [False, True]),
                worst_block(work, level)] for level in ["-O2", "-Os"]))
