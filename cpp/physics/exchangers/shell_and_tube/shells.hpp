// The hardware of a shell-and-tube exchanger: like shells, in series and in parallel.
#pragma once

#include <memory>
#include <string>

#include "physics/exchangers/shell_and_tube/nozzles.hpp"
#include "physics/exchangers/shell_and_tube/shell_side.hpp"
#include "physics/rating/performance.hpp"

namespace hxopt::shell_and_tube {

/// A passage's `details` end with the loss in the nozzles. The tube side's begin with the friction
/// and the losses at the returns. They are all for one shell.
class Shells final : public Hardware {
 public:
  explicit Shells(Sheet& sheet);

  [[nodiscard]] Passage flow(const Stream& stream) const override;
  [[nodiscard]] Real effectiveness(const Exchange& exchange) const override;
  [[nodiscard]] Real lmtd_correction(const Exchange& exchange) const override;
  [[nodiscard]] Real wall_resistance() const override;
  [[nodiscard]] Real end_loss(const Passage& passage, const Real& inlet_density,
                              const Real& outlet_density) const override;
  [[nodiscard]] Real units() const override { return in_series * in_parallel; }
  [[nodiscard]] bool as_published() const override;
  [[nodiscard]] bool turns_back(const Stream& stream) const override {
    return stream.side != in_shell;
  }

  [[nodiscard]] Real area() const { return units() * bundle.area(); }
  [[nodiscard]] Real working_area() const { return less_margin(*sheet_, area()); }
  /// For an even number of tube passes.
  [[nodiscard]] effectiveness::ShellsInSeries train(const Exchange& exchange) const {
    return {exchange.ntu(), exchange.capacity_ratio(), in_series};
  }
  /// The part of a stream that passes through one shell.
  [[nodiscard]] Stream share_of(Stream stream) const;

  ShellMethod method;
  Bundle bundle;
  std::unique_ptr<ShellSide> shell_side;
  Nozzles shell_nozzles;
  Nozzles tube_nozzles;
  Real in_series;
  Real in_parallel;
  std::string in_shell;  ///< the side whose stream is there

 private:
  [[nodiscard]] Real return_loss() const;
  [[nodiscard]] Passage across_bundle(const Stream& stream) const;
  [[nodiscard]] Passage through_tubes(const Stream& stream) const;

  Sheet* sheet_;
};

}  // namespace hxopt::shell_and_tube
