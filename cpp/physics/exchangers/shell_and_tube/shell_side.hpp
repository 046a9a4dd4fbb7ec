// `ShellSide` is the interface of a method for the shell side, such as Kern's or Bell-Delaware.
// This header also lists the methods.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "model/sheet.hpp"
#include "physics/exchangers/shell_and_tube/bundle.hpp"
#include "physics/rating/surface.hpp"

namespace hxopt::shell_and_tube {

/// A method deals with a single shell, and with the part of the stream that flows through it.
class ShellSide {
 public:
  virtual ~ShellSide() = default;

  /// Returns the flow across the bundle, without the nozzles. The conductances are left unset.
  [[nodiscard]] virtual Passage flow(const Stream& stream) const = 0;

  /// Returns the pitch velocity over the velocity in `flow`'s area. The pitch velocity is
  /// U P / (P - D), for an approach velocity U, a tube pitch P and a tube diameter D.
  [[nodiscard]] virtual Real pitch_velocity_factor() const { return 1; }

  /// Writes the method's outputs and ranges of validity. `mean` is the result of `flow`, averaged
  /// over the area. The parts of its pressure drop are to be multiplied by `drop_factor`: the
  /// number of shells in series, times the case's factor on friction.
  virtual void write(Sheet& sheet, const Passage& mean, const Real& drop_factor) const = 0;
};

/// A shell-side method, as the option "method" offers it.
struct ShellMethod {
  std::string name;
  /// The inputs that only this method reads. They must not have default values, because a default
  /// counts as given, and a case that uses another method would then be refused.
  std::vector<InputSpec> inputs;
  /// Makes the method for a bundle. Also sets the bundle's `clearance`, `tubes` and `baffles`.
  std::unique_ptr<ShellSide> (*read)(Sheet& sheet, Bundle& bundle);
  /// Whether the tube side uses continuous_tube_flow.hpp, and not the correlations of
  /// tube_flow.hpp.
  bool continuous_tube_side = false;
};

ShellMethod kern();
ShellMethod bell_delaware();

/// Every method. The first is the default, and a new one goes at the end.
inline std::vector<ShellMethod> shell_methods() { return {kern(), bell_delaware()}; }

}  // namespace hxopt::shell_and_tube
