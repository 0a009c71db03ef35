// A user's file. The matrix builds it alone, with STEREOFIELD_EXTERN, and as the file that
// instantiates, and compares their sizes and their output.

#include <array>
#include <cstdio>

#include <stereofield/stereofield.hpp>

#ifdef STEREOFIELD_TEST_DECLARE
STEREOFIELD_TEST_DECLARE(stereofield::Panner<float>);
STEREOFIELD_TEST_DECLARE(stereofield::StereoWidth<float>);
STEREOFIELD_TEST_DECLARE(stereofield::MultibandWidth<float, 3>);
STEREOFIELD_TEST_DECLARE(stereofield::CorrelationMeter<float>);
#endif

#ifndef STEREOFIELD_TEST_NO_MAIN
int main() {
  std::array<float, 999> left{1};
  std::array<float, 999> right{};
  const stereofield::Planar audio{left, right};
  stereofield::Panner<float> panner{stereofield::PanLaw::sine_4_5db};
  stereofield::StereoWidth<float> width;
  stereofield::MultibandWidth<float, 3> bands;
  stereofield::CorrelationMeter<float> meter;
  panner.set_pan(0.3F);
  width.set_width(1.5F);
  bands.set_width(0, 0);
  bands.set_keep_mid(true);
  panner.process_mono(left, audio);
  width.process(audio);
  bands.process(audio);
  std::printf("%a %a\n", static_cast<double>(meter.process(audio)), static_cast<double>(left[99]));
}
#endif
