// The shell side by the Bell-Delaware method: an ideal bank of tubes, corrected for the windows,
// for leakage past the baffles, for flow round the bundle, and for the end zones.
//
// Source: Taborek, Heat Exchanger Design Handbook, 3.3.
// Example: its measured unit (3.3.9) has Re 20695, h 1249.5 W/(m2 K) and a drop of 13.79 kPa.
#include <cmath>
#include <utility>

#include "physics/common/broken_line.hpp"
#include "physics/exchangers/shell_and_tube/baffled_shell.hpp"
#include "physics/exchangers/shell_and_tube/nozzles.hpp"
#include "physics/exchangers/shell_and_tube/rules.hpp"
#include "physics/exchangers/shell_and_tube/shell_side.hpp"
#include "physics/exchangers/shell_and_tube/tube_bank.hpp"
#include "physics/rating/performance.hpp"
#include "util/error.hpp"

namespace hxopt::shell_and_tube {
namespace {

/// The handbook changes from its laminar to its turbulent forms at Re 100, where the pressure drop
/// then falls by up to a third. Between these two they are blended.
constexpr double kBlendStart = 100 / 1.5, kBlendEnd = 150;

/// The `details` of its flow, which become outputs of the same names, and their meanings.
using Detail = std::pair<const char*, const char*>;
constexpr Detail kFactors[] = {
    {"ideal_j", "Colburn factor of an ideal bank of tubes"},
    {"jb", "factor on h for flow that bypasses the bundle"},
    {"js", "factor on h for the spacings at the ends"},
    {"jr", "factor on h for the boundary layers that build up in laminar flow"},
    {"rb", "factor on the pressure drop for flow that bypasses the bundle"},
    {"rs", "factor on the pressure drop of both end zones; 2 for equal spacings"},
};
constexpr Detail kDrops[] = {
    {"crossflow_pressure_drop", "pressure drop between the tips of the baffles"},
    {"window_pressure_drop", "pressure drop in the baffles' windows"},
    {"end_zone_pressure_drop", "pressure drop before the first baffle and after the last"},
};

class BellDelaware final : public ShellSide {
 public:
  BellDelaware(Sheet& sheet, Bundle& bundle) : shell_(sheet, bundle), bundle_(bundle) {}

  [[nodiscard]] Passage flow(const Stream& stream) const override {
    const Baffles& baffles = bundle_.baffles;
    const Real G = stream.mass_flow / shell_.Sm, Re = G * bundle_.outer / stream.viscosity;
    const Real turbulence =
        min(max(log(Re / kBlendStart) / std::log(kBlendEnd / kBlendStart), 0), 1);
    const auto blend = [&](double laminar, double turbulent) {
      return laminar + turbulence * (turbulent - laminar);
    };

    const Real unsealed = 1 - pow(min(max(2 * shell_.Nss / shell_.Ntcc, 1e-60), 1), 1.0 / 3);
    const Real bypass = shell_.Fsbp * unsealed;
    const Real Jb = exp(-blend(1.35, 1.25) * bypass), Rb = exp(-blend(4.5, 3.7) * bypass);

    const auto both_ends = [&](const Real& exponent) {
      return pow(baffles.inlet / baffles.spacing, exponent) +
             pow(baffles.outlet / baffles.spacing, exponent);
    };
    const Real middle = baffles.crossings - 2;
    const Real at_ends = both_ends(blend(2.0 / 3, 0.4)), Rs = both_ends(blend(-1, -1.8));
    const Real Js = is_same(at_ends, 2) ? 1 : (middle + at_ends) / (middle + both_ends(1));

    const Real j = tube_bank(kBankJ, bundle_, Re), f = tube_bank(kBankF, bundle_, Re);
    const Real Jr = laminar_factor(Re);
    const Real ideal_h = j * stream.specific_heat * G * pow(stream.prandtl, -2.0 / 3);
    const Real h = ideal_h * stream.wall_factor() * Jc() * Jl() * Jb * Js * Jr;

    const Real per_row = 2 * f * square(G) / stream.density * stream.wall_factor(-0.14) * Rb;
    const Real Gw = stream.mass_flow / sqrt(shell_.Sm * shell_.Sw);
    const Real head = square(Gw) / (2 * stream.density);
    const Real turbulent = (2 + 0.6 * shell_.Ntcw) * head;
    const Real narrows = shell_.Ntcw / (bundle_.outer * (bundle_.pitch_ratio - 1)) +
                         baffles.spacing / square(shell_.Dw);
    const Real laminar = 26 * Gw * stream.viscosity / stream.density * narrows + 2 * head;
    const Real per_window =
        if_below(Re, kBlendEnd, part_way(laminar, turbulent, turbulence), turbulent);

    const Real across = middle * per_row * shell_.Ntcc * Rl();
    const Real windows = baffles.count() * per_window * Rl();
    const Real ends = per_row * (shell_.Ntcc + shell_.Ntcw) * Rs;
    Passage passage{stream, shell_.Sm, Re, h, f, across + windows + ends};
    passage.details = {{"ideal_j", j},
                       {"jb", Jb},
                       {"js", Js},
                       {"jr", Jr},
                       {"rb", Rb},
                       {"rs", Rs},
                       {"crossflow_pressure_drop", across},
                       {"window_pressure_drop", windows},
                       {"end_zone_pressure_drop", ends}};
    return passage;
  }

  [[nodiscard]] Real pitch_velocity_factor() const override { return shell_.diagonal_gain; }

  void write(Sheet& sheet, const Passage& mean, const Real& drop_factor) const override {
    shell_.write(sheet, bundle_);
    sheet.output("jc", "", Jc(), "factor on h for the baffles' windows", Better::Higher);
    sheet.output("jl", "", Jl(), "factor on h for leakage past the baffles", Better::Higher);
    sheet.output("rl", "", Rl(), "factor on the pressure drop for leakage past the baffles");
    for (const auto& [name, meaning] : kFactors) {
      sheet.output(name, "", mean.details.at(name), meaning);
    }
    for (const auto& [name, meaning] : kDrops) {
      sheet.output(name, "Pa", mean.details.at(name) * drop_factor, meaning);
    }

    const auto keep = [&](const char* output, double low, double high, const char* reason) {
      sheet.limit({output, low, high, reason, severity_of_rules(sheet)});
    };
    limit_emptiness(sheet, bundle_,
                    "usual practice: the stream bypasses so small a bundle, and is rated so; "
                    "take a smaller shell");
    const char* const range = "the range of the Bell-Delaware method";
    keep("baffle_cut", 0.15, 0.45, range);
    keep("pitch_ratio", -kInfinity, 1.5, range);
    keep("leakage_ratio", -kInfinity, 0.75, range);
    keep("shell_reynolds", 1, 1e5, range);
    sheet.output("shell_diameter", "m", bundle_.shell_diameter, "inner diameter of the shell");
    keep("shell_diameter", 0.15, kInfinity,
         "on shells of 64 mm, the Bell-Delaware method gave 15 to 39% too little UA");
    sheet.output(
        "baffle_cut_ratio", "",
        bundle_.baffles.cut / (0.16 + 0.205 * bundle_.baffles.spacing / bundle_.shell_diameter),
        "baffle cut over the one that suits the spacing");
    keep("baffle_cut_ratio", 0.7, 1.4,
         "usual practice: a cut near 16% + 20.5% of spacing over diameter avoids dead zones");
  }

 private:
  [[nodiscard]] Real Jc() const { return 0.55 + 0.72 * (1 - 2 * shell_.Fw); }

  [[nodiscard]] Real Jl() const {
    return 0.44 * (1 - shell_.rs) + (0.56 + 0.44 * shell_.rs) * exp(-2.2 * shell_.rlm);
  }

  [[nodiscard]] Real Rl() const {
    return exp(-1.33 * (1 + shell_.rs) * pow(shell_.rlm, 0.65 - 0.15 * shell_.rs));
  }

  /// Jr: in full up to Re 20, and gone from Re 100.
  [[nodiscard]] Real laminar_factor(const Real& Re) const {
    const Real rows = (shell_.Ntcc + shell_.Ntcw) * bundle_.baffles.crossings;
    const Real full = min(pow(10 / rows, 0.18), 1);
    return if_below(Re, 100, max(full + (1 - full) * max(Re - 20, 0) / 80, 0.4), 1);
  }

  BaffledShell shell_;
  Bundle bundle_;
};

std::unique_ptr<ShellSide> read_bell_delaware(Sheet& sheet, Bundle& bundle) {
  if (!is_detailed(sheet)) {
    throw InputError(
        R"(model.method is "bell-delaware", which needs model.level = "detailed"; the papers use Kern's method)");
  }
  return std::make_unique<BellDelaware>(sheet, bundle);
}

}  // namespace

ShellMethod bell_delaware() {
  std::vector<InputSpec> inputs = baffled_shell_inputs();
  append(inputs, nozzle_inputs());
  append(inputs,
         since_format(2, {{"tube_roughness", measure::small_length(5e-4), Domain::not_negative(),
                           "roughness of the tubes' bore; by default 0"}}));
  return {.name = "bell-delaware",
          .inputs = inputs,
          .read = read_bell_delaware,
          .continuous_tube_side = true};
}

}  // namespace hxopt::shell_and_tube
