#include <cstdio>

#include <stereofield/panner.hpp>
#include <stereofield/version.hpp>

int main() {
  stereofield::Panner<double> panner{stereofield::PanLaw::linear};
  panner.set_pan(0.5);
  std::printf("%s %g\n", STEREOFIELD_VERSION_STRING, panner.process_mono(1).right);
}
