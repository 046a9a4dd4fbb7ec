// Random numbers for runs in lock-step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/dispatch.hpp"

namespace hxopt {

/// One run's counter-based stream. What it gives depends on its own state alone.
struct RandomStream {
  std::uint64_t state;

  /// Numbers in [0, 1).
  void uniform(std::span<double> out) {
    active_kernels().uniform(state, out.size(), out.data());
    state += out.size() * kRandomStep;
  }

  /// Whole numbers in [0, count).
  void integers(std::int64_t count, std::span<std::int64_t> out);

  /// Indices into `weights`, each with a chance in proportion to its weight. If none is above 0,
  /// all are alike.
  void roulette(std::span<const double> weights, std::span<std::int64_t> out);

  /// Words in which each of the `width` lowest bits is set with the given chance.
  void bits(int width, double chance, std::span<std::int64_t> out);

  /// For each row of `vectors`, one of the same length at right angles to it, in a random
  /// direction. It is 0 where rows have one element.
  void perpendiculars(const double* vectors, std::size_t width, std::span<double> out);
};

}  // namespace hxopt
