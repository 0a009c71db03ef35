"""Usage: small_chip.py INCLUDE. Prints the instructions that a frame takes on a Cortex-M4, counted under QEMU."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from ratios import table

M4 = ("arm-none-eabi-g++ -std=c++20 -O2 -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -fno-exceptions"
      " -Wno-psabi --specs=nosys.specs -nostartfiles").split()
FRAMES = 32

# It starts and exits as a Linux process, which is what qemu-arm runs.
PROGRAM = """#include <stereofield/stereofield.hpp>
using namespace stereofield;
#include EXTRA
extern "C" { void* __dso_handle; void* _sbrk(int bytes) {
  alignas(8) static char heap[1 << 20]; static int used; return heap + (used += bytes) - bytes; } }
float left[FRAMES], right[FRAMES], out[2][FRAMES];
std::int32_t words[2][2 * FRAMES];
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
    [[maybe_unused]] const float knob = MOVES && block % 2 ? 0.4F : 0.3F;
    CALL;
  }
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
    "[the guide's pedal](guide.md#a-pedal)": (
        "std::uint16_t object[2]; set_up()",
        "object[0] = object[1] = std::uint16_t(4000 * knob); on_i2s_block(words[0], words[1], object, true)"),
}


def pedal() -> str:
    guide = (Path(__file__).parent.parent / "docs/guide.md").read_text(encoding="utf-8")
    return str(re.findall(r"// pedal\.cpp\n(.*?)```", guide, re.DOTALL)[0])


def instructions(folder: Path, declaration: str, call: str, moves: bool, blocks: int) -> int:
    extra = folder / "extra.hpp"
    extra.write_text(pedal() if "on_i2s_block" in call else "", encoding="utf-8")
    defines = [f"-DFRAMES={FRAMES}", f"-DOBJECT={declaration}", f"-DCALL={call}", f"-DBLOCKS={blocks}",
               f"-DMOVES={int(moves)}", f'-DEXTRA="{extra}"']
    subprocess.run([*M4, "-I", sys.argv[1], *defines, "-x", "c++", "-", "-o", str(folder / "program")],
                   input=PROGRAM, text=True, check=True)
    trace = subprocess.run(["qemu-arm", "-singlestep", "-d", "exec,nochain", str(folder / "program")],
                           stderr=subprocess.PIPE, check=True).stderr
    return trace.count(b"Trace")


def per_frame(folder: Path, declaration: str, call: str, moves: bool) -> str:
    """The difference of two runs leaves out the construction and the first blocks."""
    if moves and "knob" not in call:
        return "-"
    shorter, longer = (instructions(folder, declaration, call, moves, blocks) for blocks in [8, 16])
    return f"{(longer - shorter) / (8 * FRAMES):.0f}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        table(["instructions a frame", "at rest", "in motion"],
              ([what, *(per_frame(Path(scratch), *case, moves) for moves in [False, True])]
               for what, case in CASES.items()))
