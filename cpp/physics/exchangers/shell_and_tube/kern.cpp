// The shell side by Kern's method.
//
// Source: Kern 1950, as printed in Tharakeshwar 2016, Eqs. 8-14.
// Example: Re 7254 and Pr 5.0821 give Nu 82.22 and f 0.3796.
#include <numbers>

#include "physics/common/measures.hpp"
#include "physics/exchangers/shell_and_tube/kern_friction.hpp"
#include "physics/exchangers/shell_and_tube/rules.hpp"
#include "physics/exchangers/shell_and_tube/shell_side.hpp"
#include "physics/rating/performance.hpp"
#include "util/error.hpp"

namespace hxopt::shell_and_tube {
namespace {

class Kern final : public ShellSide {
 public:
  Kern(const Bundle& bundle, bool detailed, bool book_friction)
      : bundle_(bundle), detailed_(detailed), book_friction_(book_friction) {}

  [[nodiscard]] Passage flow(const Stream& stream) const override {
    const Real De = equivalent_diameter(), Ds = bundle_.shell_diameter, B = bundle_.baffles.spacing;
    const Real flow_area = Ds * B * (1 - 1 / bundle_.pitch_ratio);
    const Real G = stream.mass_flow / flow_area;
    const Real Re = G * De / stream.viscosity;
    const Real Nu =
        0.36 * pow(Re, 0.55) * pow(stream.prandtl, 1.0 / 3) * stream.viscosity_correction();
    const Real isothermal = book_friction_ ? kern_friction::shell(Re) : 1.44 * pow(Re, -0.15);
    const Real f = isothermal * (detailed_ ? stream.viscosity_correction(-0.14) : 1);
    const Real drop = f * square(G) / (2 * stream.density) * bundle_.length * Ds / (B * De);
    return {stream, flow_area, Re, Nu * stream.conductivity() / De, f, drop};
  }

  void write(Sheet& sheet, const Passage& /*mean*/, const Real& /*drop_factor*/) const override {
    sheet.output("equivalent_diameter", measure::small_length(), equivalent_diameter(),
                 "equivalent diameter of the shell side");
    limit_min_fill(sheet, bundle_,
                   "Kern's method takes the tubes to fill the shell, and overstates the duty of "
                   "a bundle that the stream can bypass");
    // Only a warning: viscous liquids are often below this range, and the published
    // optimisations that hxopt reproduces do not apply it.
    sheet.limit(
        {"shell_reynolds", 2e3, 1e6, "the range of Kern's correlation", Severity::Advisory});
    sheet.limit({"pitch_ratio", 1.2, 1.6, "the range of Kern's correlation", Severity::Advisory});
    if (!has_rules(sheet)) {  // otherwise rules.cpp sets the same range
      sheet.limit(
          {"baffle_spacing_ratio", 0.2, 1,
           "outside this range the flow leaks past the baffles or runs along the tubes, and "
           "Kern's method takes it to cross them",
           Severity::Advisory});
    }
  }

 private:
  /// Returns the equivalent diameter in m: four times the free area of a unit cell of the layout,
  /// over its wetted perimeter. A square cell holds one tube, and a triangular cell half a tube.
  [[nodiscard]] Real equivalent_diameter() const {
    using std::numbers::pi;
    const Real cell = square(bundle_.pitch_ratio);
    return bundle_.tube_diameter *
           bundle_.by_layout(4 * (0.43 * cell - pi / 8) / (pi / 2), 4 * (cell - pi / 4) / pi);
  }

  Bundle bundle_;
  bool detailed_;       ///< whether f is corrected for the wall viscosity
  bool book_friction_;  ///< whether f is from Kern's book, and not the simpler 1.44 Re^-0.15
};

std::unique_ptr<ShellSide> read_kern(Sheet& sheet, Bundle& bundle) {
  const bool detailed = is_detailed(sheet);
  // If the method is searched, the rear head may be meant for the designs that use Bell-Delaware.
  if (!sheet.may_be("method", "bell-delaware") && !sheet.chosen("rear_head", "fixed")) {
    throw InputError(
        R"(model.rear_head needs model.method = "bell-delaware"; Kern's method has no use for it)");
  }
  if (sheet.has("baffle_count") && !sheet.has("baffle_spacing")) {
    throw InputError("baffle_spacing is missing; Kern's method needs it in place of baffle_count");
  }
  // The literature level takes the shell's diameter for the bundle's.
  bundle.clearance = detailed ? sheet.input("shell_clearance") : 0;
  // Sinnott's exponents are above 2, so a large shell would get more tubes than fit.
  const Real estimate = sinnott_count(bundle);
  bundle.tubes =
      count_tubes(sheet, bundle, detailed ? min(estimate, tube_capacity(bundle)) : estimate);
  // The correlation is for a cut of 25%, and does not round the number of baffles.
  const Real B = sheet.input("baffle_spacing");
  bundle.baffles = {
      .crossings = bundle.length / B, .spacing = B, .inlet = B, .outlet = B, .cut = 0.25};
  if (!sheet.may_be("friction", "kern")) {
    sheet.note(
        "Kern's method has the papers' friction here: about 20% more pressure drop in the shell "
        "than his book, and 25% less in the tubes. model.friction = \"kern\" gives the book's");
  }
  return std::make_unique<Kern>(bundle, detailed, kern_friction::is_chosen(sheet));
}

}  // namespace

ShellMethod kern() { return {.name = "kern", .read = read_kern}; }

}  // namespace hxopt::shell_and_tube
