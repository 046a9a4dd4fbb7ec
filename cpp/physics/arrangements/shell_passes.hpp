// This arrangement is a series of identical shells. Each has one shell pass, and either one tube
// pass or an even number of them.
#pragma once

#include <string>
#include <utility>

#include "physics/arrangements/arrangement.hpp"

namespace hxopt {

class ShellPasses final : public Arrangement {
 public:
  /// `tube_side` is "hot" or "cold".
  ShellPasses(const Real& shells_in_series, const Real& tube_passes, std::string tube_side)
      : shells_(shells_in_series), tube_passes_(tube_passes), tube_side_(std::move(tube_side)) {}

  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override {
    return by_tube_passes(effectiveness::counterflow(exchange.ntu(), exchange.capacity_ratio()),
                          with_even_passes(exchange).effectiveness());
  }

  [[nodiscard]] Real lmtd_correction(const Exchange& exchange) const override {
    return by_tube_passes(1, with_even_passes(exchange).lmtd_correction());
  }

  /// Only the stream in the tubes turns back, so only it passes the zones of the duty out of
  /// counterflow order. The coefficients are fitted to cell-by-cell solutions.
  [[nodiscard]] Real zone_order_error(const std::string& side, const Real& F,
                                      const Real& film_spread) const override {
    return side == tube_side_ ? 4 * F * pow(max(1 - F, 1e-20), 0.75) * film_spread : 0;
  }

  /// Returns the relations that hold if the number of tube passes is even.
  [[nodiscard]] effectiveness::ShellsInSeries with_even_passes(const Exchange& exchange) const {
    return {exchange.ntu(), exchange.capacity_ratio(), shells_};
  }

  /// Returns `one` for a single tube pass, which is counterflow, and `several` otherwise.
  [[nodiscard]] Real by_tube_passes(const Real& one, const Real& several) const {
    return if_below(tube_passes_, 1.5, one, several);
  }

 private:
  Real shells_;
  Real tube_passes_;
  std::string tube_side_;
};

}  // namespace hxopt
