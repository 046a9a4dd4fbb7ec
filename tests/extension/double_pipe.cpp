// A toy exchanger, to show that hxopt can take one that it has never heard of: a pipe in a pipe,
// with the hot stream inside. Both sides are turbulent, by Dittus and Boelter and by Blasius.
#include <numbers>

#include "physics/arrangements/effectiveness.hpp"
#include "physics/exchangers/registry.hpp"
#include "physics/rating/performance.hpp"

namespace hxopt::double_pipe {
namespace {

using std::numbers::pi;

struct DoublePipe final : Hardware {
  Real bore, gap, run;
  bool opposed;

  Real area() const { return pi * bore * run; }

  Passage flow(const Stream& stream) const override {
    const bool inside = stream.side == "hot";
    const Real section = inside ? pi / 4 * square(bore) : pi * gap * (bore + gap);
    const Real diameter = inside ? bore : 2 * gap;
    const Real G = stream.mass_flow / section, Re = G * diameter / stream.viscosity;
    const Real Nu = 0.023 * pow(Re, 0.8) * pow(stream.prandtl, 0.4), f = 0.316 * pow(Re, -0.25);
    const Real drop = f * run / diameter * square(G) / (2 * stream.density);
    Passage passage{stream, section, Re, Nu * stream.conductivity() / diameter, f, drop};
    passage.cover(area(), 0);
    return passage;
  }

  Real effectiveness(const Exchange& exchange) const override {
    const auto arrangement = opposed ? effectiveness::counterflow : effectiveness::parallel;
    return arrangement(exchange.ntu(), exchange.capacity_ratio());
  }
};

void rate(Sheet& sheet) {
  DoublePipe pipes;
  const Real bore = pipes.bore = sheet.input("bore"), gap = pipes.gap = sheet.input("gap");
  pipes.run = sheet.input("run");
  pipes.opposed = sheet.chosen("direction", "opposed");
  const Real U = write_performance(sheet, pipes, pipes.area()).exchange.ua / pipes.area();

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
