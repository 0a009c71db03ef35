#pragma once

// The planar block code of every class is compiled once, in compiled.cpp, for all the tests.

#include <stereofield/stereofield.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define STEREOFIELD_TEST_EACH_CLASS(declare, T) \
  declare(stereofield::BandMeter<T>); \
  declare(stereofield::BassMono<T>); \
  declare(stereofield::CenterExtractor<T>); \
  declare(stereofield::ChannelAligner<T>); \
  declare(stereofield::CorrelationMeter<T>); \
  declare(stereofield::Crossfeed<T>); \
  declare(stereofield::DelayFinder<T>); \
  declare(stereofield::DualPanner<T>); \
  declare(stereofield::Goniometer<T>); \
  declare(stereofield::HaasWidener<T>); \
  declare(stereofield::LevelMeter<T>); \
  declare(stereofield::MatrixMixer<T>); \
  declare(stereofield::MidSide<T>); \
  declare(stereofield::MonoChecker<T>); \
  declare(stereofield::MonoSafeWidener<T>); \
  declare(stereofield::MultibandWidth<T>); \
  declare(stereofield::Panner<T>); \
  declare(stereofield::PhaseLog<T>); \
  declare(stereofield::PhaseWidener<T>); \
  declare(stereofield::PositionMeter<T>); \
  declare(stereofield::StereoMatrix<T>); \
  declare(stereofield::StereoRotator<T>); \
  declare(stereofield::StereoWidth<T>)
// NOLINTEND(bugprone-macro-parentheses)

STEREOFIELD_TEST_EACH_CLASS(STEREOFIELD_EXTERN, float);
STEREOFIELD_TEST_EACH_CLASS(STEREOFIELD_EXTERN, double);
