// What the rating needs from a method for the shell side, whichever it is.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "model/sheet.hpp"
#include "physics/exchangers/shell_and_tube/bundle.hpp"
#include "physics/rating/surface.hpp"

namespace hxopt::shell_and_tube {

/// It deals with one shell, and with the flow through that one.
class ShellSide {
 public:
  virtual ~ShellSide() = default;

  /// The flow of a stream across the bundle, without the nozzles. Its conductances are left unset.
  [[nodiscard]] virtual Passage flow(const Stream& stream) const = 0;

  /// The pitch velocity U P / (P - D), for an approach velocity U, over the velocity in `flow`.
  [[nodiscard]] virtual Real pitch_velocity_factor() const { return 1; }

  /// Writes the method's own outputs and ranges. `mean` is `flow`, averaged over the area. The
  /// parts of its pressure drop are multiplied by `drop_factor`.
  virtual void write(Sheet& sheet, const Passage& mean, const Real& drop_factor) const = 0;
};

struct ShellMethod {
  std::string name;
  /// Those that only this method reads. None may have a fallback.
  std::vector<InputSpec> inputs;
  /// Also sets the bundle's clearance, its tubes and its baffles.
  std::unique_ptr<ShellSide> (*read)(Sheet& sheet, Bundle& bundle);
  /// Whether it goes with the tube side that has no jumps, and not with the papers'.
  bool continuous_tube_side = false;
};

ShellMethod kern();
ShellMethod bell_delaware();

/// Every method. The first is the default, and a new one goes at the end.
inline std::vector<ShellMethod> shell_methods() { return {kern(), bell_delaware()}; }

}  // namespace hxopt::shell_and_tube
