"""Usage: small_chip.py INCLUDE. Prints the instructions that a frame takes on a Cortex-M4, counted under QEMU."""

import subprocess
import sys
import tempfile
from pathlib import Path

from ratios import table

M4 = ("arm-none-eabi-g++ -std=c++20 -O2 -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -fno-exceptions"
      " -Wno-psabi --specs=nosys.specs -nostartfiles").split()
FRAMES = 64

# It starts and exits as a Linux process, which is what qemu-arm runs.
PROGRAM = """#include <stereofield/stereofield.hpp>
using namespace stereofield;
extern "C" { void* __dso_handle; void* _sbrk(int bytes) {
  alignas(8) static char heap[1 << 20]; static int used; return heap + (used += bytes) - bytes; } }
float left[FRAMES], right[FRAMES], out[2][FRAMES];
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
  const Planar in{left, right};
  const Planar to{out[0], out[1]};
  OBJECT object;
  for (int block = 0; block < BLOCKS; ++block) { asm volatile("" :: "r"(&object) : "memory"); CALL; }
  asm volatile("mov r0, #0; mov r7, #1; svc 0" ::: "memory");
}"""

BLOCK = "object.process(in, to)"
EACH = "for (int i = 0; i < FRAMES; ++i) out[0][i] = "
CASES = {
    "three `float` biquads, for comparison": ("Biquads", EACH + "object.process(left[i])"),
    "`StereoWidth`": ("StereoWidth<float>", f"object.set_width(1.5F); {BLOCK}"),
    "`Panner`, gliding": ("Panner<float>", "object.set_glide_ms(20); object.set_pan(left[block]);"
                                           " object.process_mono(left, to)"),
    "`HaasWidener`": ("HaasWidener<float>", BLOCK),
    "`PhaseWidener`": ("PhaseWidener<float>", BLOCK),
    "`CorrelationMeter`, in blocks": ("CorrelationMeter<float>", "object.process(in)"),
    "`CorrelationMeter`, by frames": ("CorrelationMeter<float>", EACH + "object.process({left[i], right[i]})"),
    "`MonoSafeWidener`": ("MonoSafeWidener<float>", BLOCK),
    "`Crossfeed`": ("Crossfeed<float>", BLOCK),
    "`BassMono`": ("BassMono<float>", BLOCK),
    "`gain_from_db` on every frame": ("int", EACH + "gain_from_db(20 * left[i])"),
}


def instructions(folder: Path, object_type: str, call: str, blocks: int) -> int:
    defines = [f"-DFRAMES={FRAMES}", f"-DOBJECT={object_type}", f"-DCALL={call}", f"-DBLOCKS={blocks}"]
    subprocess.run([*M4, "-I", sys.argv[1], *defines, "-x", "c++", "-", "-o", str(folder / "program")],
                   input=PROGRAM, text=True, check=True)
    trace = subprocess.run(["qemu-arm", "-singlestep", "-d", "exec,nochain", str(folder / "program")],
                           stderr=subprocess.PIPE, check=True).stderr
    return trace.count(b"Trace")


def per_frame(folder: Path, object_type: str, call: str) -> float:
    """The difference of two runs leaves out the construction and the first blocks."""
    return (instructions(folder, object_type, call, 12) - instructions(folder, object_type, call, 8)) / (4 * FRAMES)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        table(["on a Cortex-M4", "instructions a frame"],
              ([what, f"{per_frame(Path(scratch), *case):.0f}"] for what, case in CASES.items()))
