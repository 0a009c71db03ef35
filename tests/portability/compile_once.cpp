// A user's file. The matrix builds it alone, with STEREOFIELD_EXTERN, and as the file that
// instantiates, and compares their sizes and their output.

#include <array>
#include <cstdio>

#include <stereofield/stereofield.hpp>

using Imager =
    stereofield::Chain<float, stereofield::StereoWidth<float>,
                       stereofield::MultibandWidth<float, 3>, stereofield::CorrelationMeter<float>>;

#ifdef STEREOFIELD_TEST_DECLARE
STEREOFIELD_TEST_DECLARE(stereofield::Panner<float>);
STEREOFIELD_TEST_DECLARE(stereofield::CorrelationMeter<float>);
STEREOFIELD_TEST_DECLARE(Imager); // Its stages need no line of their own.
#endif

#ifndef STEREOFIELD_TEST_NO_MAIN
int main() {
  std::array<float, 999> left{1};
  std::array<float, 999> right{};
  const stereofield::Planar audio{left, right};
  stereofield::Panner<float> panner{stereofield::PanLaw::sine_4_5db};
  Imager imager;
  stereofield::CorrelationMeter<float> meter;
  panner.set_pan(0.3F);
  imager.get<0>().set_width(1.5F);
  imager.get<1>().set_width(0, 0);
  imager.set_mix(0.75F);
  panner.process_mono(left, audio);
  imager.process(audio);
  std::printf("%a %a\n", static_cast<double>(meter.process(audio)), static_cast<double>(left[99]));
}
#endif
