// These are the two surfaces of a shell-and-tube exchanger: the outside and the inside of the
// tubes.
//
// The `Passage` that each returns describes all the shells together, but its `details` are for one
// shell. Both surfaces have "nozzle_pressure_drop" among their details.
#pragma once

#include "physics/exchangers/shell_and_tube/shells.hpp"

namespace hxopt::shell_and_tube {

/// The outside of the tubes. Its other `details` come from the shell-side method.
class ShellSurface final : public Surface {
 public:
  ShellSurface(Sheet& sheet, const Shells& shells) : sheet_(&sheet), shells_(&shells) {}

  [[nodiscard]] Passage flow(const Stream& stream) const override;

 private:
  Sheet* sheet_;
  const Shells* shells_;
};

/// The inside of the tubes. Its other `details` are "friction_pressure_drop" and
/// "return_pressure_drop".
class TubeSurface final : public Surface {
 public:
  TubeSurface(Sheet& sheet, const Shells& shells) : sheet_(&sheet), shells_(&shells) {}

  [[nodiscard]] Passage flow(const Stream& stream) const override;
  [[nodiscard]] Real end_loss(const Passage& mean, const Real& inlet_density,
                              const Real& outlet_density) const override;

 private:
  [[nodiscard]] Passage flow_in_one_shell(const Stream& stream) const;
  /// The velocity heads that are lost in each tube pass.
  [[nodiscard]] Real return_loss() const;

  Sheet* sheet_;
  const Shells* shells_;
};

}  // namespace hxopt::shell_and_tube
