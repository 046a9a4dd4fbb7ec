// The plain rectangular fin.
//
// Sources: our own assembly of Shah and London's laminar values, Leveque's thermal entrance,
// Gnielinski's turbulent Nu and Blasius's f. Its ranges are those of the eleven rectangular
// surfaces of Kays and London that it was compared with.
// Example: aspect ratio 1/4, L/Dh 50 and Pr 0.7 give j 0.01029834 and f 0.03686509 at Re 500.
#include "physics/common/interpolation.hpp"
#include "physics/correlations/turbulent_duct.hpp"
#include "physics/exchangers/plate_fin/fins/channels.hpp"

namespace hxopt::plate_fin {
namespace {

class Plain final : public Fin, Channels {
 public:
  explicit Plain(FinSheet& sheet) : Channels(sheet) {
    sheet.exchanger_sheet().expect_several_optima();  // one in laminar flow, and one in turbulent
  }

  [[nodiscard]] FinGeometry geometry() const override { return Channels::geometry(); }

  /// From Re 2300 to 4000, Nu is interpolated linearly between its laminar and turbulent values.
  [[nodiscard]] FinFactors correlate(const FinFlow& flow) const override {
    constexpr double kLaminarEnd = 2300, kTurbulentStart = 4000;
    const Real &Re = flow.Re, &Pr = flow.Pr, fRe = laminar_friction();
    // Gz is the Graetz number. `blend` joins the developed and the entrance Nu as (a^5 + b^5)^0.2.
    const Real Gz = min(Re, kLaminarEnd) * Pr * hydraulic_diameter() / flow.length;
    const Real laminar = blend(laminar_nusselt(), 0.6135 * pow(fRe * Gz, 1.0 / 3), 5);
    const Real Re_turbulent = max(Re, kTurbulentStart);
    const Real turbulent = turbulent_nusselt_per_reynolds(Re_turbulent, Pr) * (Re_turbulent - 1000);
    const Real Nu = across_transition(Re, kLaminarEnd, kTurbulentStart, laminar, turbulent);
    // f Re, where f = (a^4 + b^4)^(1/4) blends the laminar f with Blasius's 0.0791 Re^-0.25.
    const Real blended = sqrt(sqrt(square(square(fRe)) + pow(0.0791, 4) * Re * square(Re)));
    return {.j = Nu / (Re * pow(Pr, 1.0 / 3)), .f = blended / Re};
  }

  void write_flow_limits(FinSheet& sheet, const RatedFlow& flow) const override {
    const std::string length_ratio = flow.side + "_length_ratio";
    sheet.limit({flow.side + "_reynolds", 400, 6e4, kRange});
    sheet.limit({flow.side + "_prandtl", 0.5, 15,
                 "the plain-fin correlation has been compared with air alone", Severity::Advisory});
    sheet.output_with_limit({length_ratio, 10, kInfinity, kRange}, "",
                            flow.mean.length / hydraulic_diameter(),
                            "length of a pass over the hydraulic diameter");
    sheet.limit({length_ratio, -kInfinity, 65,
                 "the plain-fin correlation has not been compared with longer channels; it tends "
                 "to the values for fully developed flow",
                 Severity::Advisory});
  }

  void write_shape(FinSheet& sheet) const override { limit_shape(sheet, 0.13, 0.65, kRange); }

 private:
  static constexpr const char* kRange = "the range of the plain-fin correlation";
};

}  // namespace

FinKind plain() { return {.name = "plain", .inputs = {}, .read = read_as<Plain>}; }

}  // namespace hxopt::plate_fin
