#pragma once

// What the caller's source of samples may return.

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "../../views.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Source, class T>
using SourceResult = std::invoke_result_t<Source&, std::size_t, std::span<T>>;

template <class Source, class T, class Stored>
concept Supplies = LastingRangeOf<SourceResult<Source, T>, const Stored>;

/// The type of the samples that a source returns.
template <class Source, class T>
using Supplied = std::conditional_t<
    Supplies<Source, T, T>, T,
    std::conditional_t<Supplies<Source, T, std::int16_t>, std::int16_t, std::int32_t>>;

} // namespace stereofield::inline STEREOFIELD_ABI::detail
