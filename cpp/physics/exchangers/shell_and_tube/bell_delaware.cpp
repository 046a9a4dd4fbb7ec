// The shell side by the Bell-Delaware method. It starts from an ideal tube bank, and corrects h for
// the baffle windows (Jc), baffle leakage (Jl), bundle bypass (Jb), unequal end spacings (Js) and
// laminar flow (Jr). Rl, Rb and Rs are the corresponding factors on the pressure drop.
//
// Source: Taborek, Heat Exchanger Design Handbook, 3.3.
// Example: the handbook's measured unit (3.3.9) has Re 20695, h 1249.5 W/(m2 K) and a drop of 13.79
// kPa.
//
// The geometry's symbols (Sm, Sw, Ntcc, Fw, rs and so on) are defined in baffled_shell.hpp.
#include <cmath>
#include <utility>

#include "physics/common/interpolation.hpp"
#include "physics/exchangers/shell_and_tube/baffled_shell.hpp"
#include "physics/exchangers/shell_and_tube/nozzles.hpp"
#include "physics/exchangers/shell_and_tube/rules.hpp"
#include "physics/exchangers/shell_and_tube/shell_side.hpp"
#include "physics/exchangers/shell_and_tube/tube_bank.hpp"
#include "physics/rating/performance.hpp"
#include "util/error.hpp"

namespace hxopt::shell_and_tube {
namespace {

/// The handbook switches from its laminar to its turbulent equations at Re 100, where the pressure
/// drop would fall by up to a third. To avoid that jump, they are blended between these two values
/// of Re.
constexpr double kBlendStart = 100 / 1.5, kBlendEnd = 150;

/// The name and the meaning of an entry in `Passage::details`. Each becomes an output of that name.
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
    const Real G = stream.mass_flow / shell_.Sm, Re = G * bundle_.tube_diameter / stream.viscosity;
    // The weight of the turbulent equations, which is linear in ln Re.
    const Real turbulent_weight =
        min(max(log(Re / kBlendStart) / std::log(kBlendEnd / kBlendStart), 0), 1);
    const auto blend = [&](double laminar, double turbulent) {
      return laminar + turbulent_weight * (turbulent - laminar);
    };

    // Bundle bypass, which sealing strips reduce.
    const Real unsealed = 1 - pow(min(max(2 * shell_.Nss / shell_.Ntcc, 1e-60), 1), 1.0 / 3);
    const Real bypass = shell_.Fsbp * unsealed;
    const Real Jb = exp(-blend(1.35, 1.25) * bypass), Rb = exp(-blend(4.5, 3.7) * bypass);

    // Unequal spacings at the inlet and the outlet. `central` counts the spaces between two
    // baffles.
    const auto both_ends = [&](const Real& exponent) {
      return pow(baffles.inlet / baffles.spacing, exponent) +
             pow(baffles.outlet / baffles.spacing, exponent);
    };
    const Real central = baffles.crossings - 2;
    const Real at_ends = both_ends(blend(2.0 / 3, 0.4)), Rs = both_ends(blend(-1, -1.8));
    const Real Js = is_same(at_ends, 2) ? 1 : (central + at_ends) / (central + both_ends(1));

    const Real j = tube_bank(kBankJ, bundle_, Re), f = tube_bank(kBankF, bundle_, Re);
    const Real Jr = laminar_factor(Re);
    const Real ideal_h = j * stream.specific_heat * G * pow(stream.prandtl, -2.0 / 3);
    const Real h = ideal_h * stream.viscosity_correction() * Jc() * Jl() * Jb * Js * Jr;

    // The pressure drops across one row of tubes, and through one window.
    const Real per_row =
        2 * f * square(G) / stream.density * stream.viscosity_correction(-0.14) * Rb;
    const Real Gw = stream.mass_flow / sqrt(shell_.Sm * shell_.Sw);
    const Real velocity_head = square(Gw) / (2 * stream.density);
    const Real turbulent = (2 + 0.6 * shell_.Ntcw) * velocity_head;
    const Real viscous_term = shell_.Ntcw / (bundle_.tube_diameter * (bundle_.pitch_ratio - 1)) +
                              baffles.spacing / square(shell_.Dw);
    const Real laminar =
        26 * Gw * stream.viscosity / stream.density * viscous_term + 2 * velocity_head;
    const Real per_window =
        if_below(Re, kBlendEnd, linear_blend(laminar, turbulent, turbulent_weight), turbulent);

    const Real crossflow_drop = central * per_row * shell_.Ntcc * Rl();
    const Real window_drop = baffles.count() * per_window * Rl();
    const Real end_zone_drop = per_row * (shell_.Ntcc + shell_.Ntcw) * Rs;
    Passage passage{stream, shell_.Sm, Re, h, f, crossflow_drop + window_drop + end_zone_drop};
    passage.details = {{"ideal_j", j},
                       {"jb", Jb},
                       {"js", Js},
                       {"jr", Jr},
                       {"rb", Rb},
                       {"rs", Rs},
                       {"crossflow_pressure_drop", crossflow_drop},
                       {"window_pressure_drop", window_drop},
                       {"end_zone_pressure_drop", end_zone_drop}};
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

    // Adds a limit that binds or only warns, as the option "rules" says.
    const auto add_rule = [&](const char* output, double low, double high, const char* reason) {
      sheet.limit({output, low, high, reason, severity_of_rules(sheet)});
    };
    limit_min_fill(sheet, bundle_,
                   "usual practice: the stream bypasses so small a bundle, and is rated so; "
                   "take a smaller shell");
    const char* const range = "the range of the Bell-Delaware method";
    add_rule("baffle_cut", 0.15, 0.45, range);
    add_rule("pitch_ratio", -kInfinity, 1.5, range);
    add_rule("leakage_ratio", -kInfinity, 0.75, range);
    add_rule("shell_reynolds", 1, 1e5, range);
    sheet.output("shell_diameter", "m", bundle_.shell_diameter, "inner diameter of the shell");
    add_rule("shell_diameter", 0.15, kInfinity,
             "on shells of 64 mm, the Bell-Delaware method gave 15 to 39% too little UA");
    sheet.output(
        "baffle_cut_ratio", "",
        bundle_.baffles.cut / (0.16 + 0.205 * bundle_.baffles.spacing / bundle_.shell_diameter),
        "baffle cut over the one that suits the spacing");
    add_rule("baffle_cut_ratio", 0.7, 1.4,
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

  /// Returns Jr, the correction for the adverse temperature gradient in laminar flow. It applies in
  /// full up to Re 20, and fades linearly to 1 at Re 100.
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
  append(inputs, since_case_format(
                     2, {{"tube_roughness", measure::small_length(5e-4), Domain::not_negative(),
                          "roughness of the tubes' bore; by default 0"}}));
  return {.name = "bell-delaware",
          .inputs = inputs,
          .read = read_bell_delaware,
          .continuous_tube_side = true};
}

}  // namespace hxopt::shell_and_tube
