// Random numbers for runs in lock-step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/dispatch.hpp"

namespace hxopt {

/// One counter-based stream a run. What a run draws depends on its own state alone.
struct RandomStreams {
  std::vector<std::uint64_t> states;

  /// Writes `count` numbers in [0, 1) for each run in turn.
  void uniform(std::size_t count, double* out) {
    const Kernels& kernels = active_kernels();
    for (std::uint64_t& state : states) {
      kernels.uniform(state, count, out);
      state += count * kRandomStep;
      out += count;
    }
  }
};

}  // namespace hxopt
