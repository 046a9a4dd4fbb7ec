// Random numbers for runs in lock-step.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "backend/vector/dispatch.hpp"

namespace hxopt {

/// One run's counter-based stream. Its numbers depend on its own state alone, not on other runs.
struct RandomStream {
  std::uint64_t state;

  /// Uniform numbers in [low, low + width).
  void uniform(std::span<double> out, double low = 0, double width = 1) {
    active_kernels().uniform(state, low, width, out.size(), out.data());
    state += out.size() * kRandomIncrement;
  }

  /// Sets each of `out` to f(a number in [0, 1)).
  template <class T, class F>
  void draw(std::span<T> out, F f) {
    std::array<double, 256> numbers;
    for (std::size_t first = 0; first < out.size(); first += numbers.size()) {
      const std::size_t count = std::min(numbers.size(), out.size() - first);
      uniform({numbers.data(), count});
      for (std::size_t i = 0; i < count; ++i) {
        out[first + i] = f(numbers[i]);
      }
    }
  }

  /// True with probability `odds`.
  void chance(double odds, std::span<bool> out);

  /// Whole numbers in [0, count).
  void integers(std::int64_t count, std::span<std::int64_t> out);

  /// Roulette-wheel selection: indices into `weights`, with probability proportional to weight.
  /// Only finite weights take part, and if none of them is above 0 they are equally likely.
  void roulette(std::span<const double> weights, std::span<std::int64_t> out);

  /// Words in which each of the `width` lowest bits is set with probability `odds`.
  void bits(int width, double odds, std::span<std::int64_t> out);

  /// Rotates each row of `vectors` towards a random direction, by an angle uniform in [-max_angle,
  /// max_angle). A row of one element cannot rotate, and is only scaled by the angle's cosine.
  void deflect(const double* vectors, std::size_t width, double max_angle, std::span<double> out);
};

}  // namespace hxopt
