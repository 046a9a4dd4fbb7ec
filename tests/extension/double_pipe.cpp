// A toy exchanger, to show that hxopt can take one that it has never heard of: a pipe in a pipe,
// with the hot stream inside. Both sides are turbulent, by Dittus and Boelter and by Blasius.
#include <numbers>

#include "physics/exchangers/registry.hpp"
#include "physics/rating/performance.hpp"

namespace hxopt::double_pipe {
namespace {

using std::numbers::pi;

struct Duct final : Surface {
  Real section, diameter, length, area;

  Duct(Real A, Real D, Real L, Real wall) : section(A), diameter(D), length(L), area(wall) {}

  Passage flow(const Stream& stream) const override {
    const Real G = stream.mass_flow / section, Re = G * diameter / stream.viscosity;
    const Real Nu = 0.023 * pow(Re, 0.8) * pow(stream.prandtl, 0.4), f = 0.316 * pow(Re, -0.25);
    const Real drop = f * length / diameter * square(G) / (2 * stream.density);
    Passage passage{stream, section, Re, Nu * stream.conductivity() / diameter, f, drop};
    passage.set_conductances(area, /*fouling=*/0);
    return passage;
  }
};

void rate(Sheet& sheet) {
  const Real bore = sheet.input("bore"), gap = sheet.input("gap"), run = sheet.input("run");
  const Real area = pi * bore * run;
  const Duct pipe(pi / 4 * square(bore), bore, run, area);
  const Duct annulus(pi * gap * (bore + gap), 2 * gap, run, area);
  const bool opposed = sheet.chosen("direction", "opposed");
  const SimpleArrangement flow(opposed ? effectiveness::counterflow : effectiveness::parallel);
  const Real U = write_performance(sheet, {&pipe, &annulus, &flow, area}).exchange.ua / area;
  sheet.output("jacket", measure::small_length(), bore + 2 * gap, "diameter of the outer pipe",
               Better::Lower, Headline::Size);
  sheet.output("goodness", "W/(m^2*K)", U, "overall coefficient", Better::Higher);
  sheet.limit({"hot_reynolds", 1e4, kInfinity, "the flow must be turbulent"});
}

}  // namespace

extern "C" void add_double_pipe() {
  const Domain positive = Domain::positive();
  const std::vector<InputSpec> inputs = {
      {"bore", measure::small_length(0.5), positive, "diameter of the inner pipe"},
      {"gap", measure::small_length(0.1), positive, "width of the annulus"},
      {"run", measure::length(200), positive, "length of the pipes"}};
  add_exchanger({.name = "double-pipe",
                 .inputs = with_common_inputs(inputs, {0, 500, 0.8, 0.1, 8000, 0.7}, "copper"),
                 .options = with_common_options(
                     {{"direction", {"opposed", "same"}, "how the two streams run"},
                      entropy_option({"incompressible", "ideal-gas"})}),
                 .rate = rate});
}

}  // namespace hxopt::double_pipe
