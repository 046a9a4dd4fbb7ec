// Random numbers for the metaheuristics. Many runs of an algorithm may advance together, one
// generation at a time, and each run has its own stream.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "backend/vector/dispatch.hpp"

namespace hxopt {

/// A counter-based stream (SplitMix64). Its numbers depend on its own state alone, not on other
/// runs. Each function fills `out`.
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

  /// Booleans that are true with the given probability.
  void bernoulli(double probability, std::span<bool> out);

  /// Whole numbers in [0, count).
  void integers(std::int64_t count, std::span<std::int64_t> out);

  /// Roulette-wheel selection: indices into `weights`, with probability proportional to weight.
  /// Only finite weights take part, and if none of them is above 0 they are equally likely.
  void roulette(std::span<const double> weights, std::span<std::int64_t> out);

  /// Words in which each of the `width` lowest bits is set with the given probability.
  void bits(int width, double probability, std::span<std::int64_t> out);

  /// Rotates each row of `vectors`, which has `width` values, towards a random direction. The angle
  /// is uniform in [-max_angle, max_angle). A row of one value cannot rotate, and is only scaled by
  /// the angle's cosine.
  void rotate_randomly(const double* vectors, std::size_t width, double max_angle,
                       std::span<double> out);
};

}  // namespace hxopt
