// A fin whose j and f are the user's formulas, in terms of reynolds, prandtl and the parameters
// that the case defines.
// Example: j = "0.4 / sqrt(reynolds)" gives 0.02 at Re 400.
#include "physics/exchangers/plate_fin/fins/surface_fin.hpp"

namespace hxopt::plate_fin {
namespace {

class FormulaFin final : public SurfaceFin {
 public:
  FormulaFin(FinSheet& sheet, const SurfaceData& surface, const SurfaceData::Formulas& formulas)
      : SurfaceFin(sheet, {&surface}, 0),  // one surface, at index 0
        sheet_(&sheet.exchanger_sheet()),
        surface_(&surface),
        formulas_(&formulas) {}

  [[nodiscard]] FinFactors correlate(const FinFlow& flow) const override {
    // `write_flow_limits` checks the formulas' domains, once, at the mean flow.
    const auto unchecked = [](const Real&, double, double, const std::string&) {};
    return {.j = evaluate(formulas_->j, flow, unchecked),
            .f = evaluate(formulas_->f, flow, unchecked)};
  }

  void write_flow_limits(FinSheet& sheet, const RatedFlow& flow) const override {
    const auto check = [&](const Real& x, double low, double high, const std::string& message) {
      sheet.exchanger_sheet().require({sheet.if_in_use(x, 1), low, high, message, /*inputs=*/{}});
    };
    for (const Formula* formula : {&formulas_->j, &formulas_->f}) {
      check(evaluate(*formula, flow.mean, check), DBL_MIN, DBL_MAX,
            formula->key() + " must be above 0");
    }
    const FinFactors mean = correlate(flow.mean);
    sheet.output_with_limit(
        {flow.side + "_j_over_f", -kInfinity, 1,
         "j is seldom above half of f. Are the formulas swapped?", Severity::Advisory},
        "", mean.j / mean.f, "Colburn factor over Fanning's");
    const std::string key = "surfaces." + surface_->name;
    if (const std::vector<double>& range = surface_->reynolds; !range.empty()) {
      sheet.limit({flow.side + "_reynolds", range.front(), range.back(), "the range of " + key});
    } else {
      sheet.exchanger_sheet().caution(
          key +
          " has no range, so its formulas are believed at any Re; give it "
          "reynolds = { min = .., max = .. }");
    }
    warn_of_conduction(sheet, flow);
  }

 private:
  /// Returns a formula's value for a flow. `check` gets each value that must lie within a domain.
  [[nodiscard]] Real evaluate(const Formula& formula, const FinFlow& flow,
                              const Formula::Checker& check) const {
    // A formula may be undefined far below its range, as when a stream stops. So Re is clamped.
    const double min_Re = surface_->reynolds.empty() ? 1 : surface_->reynolds.front() / 2;
    const auto resolve = [&](const Formula::Term& term) {
      if (term.name == "reynolds" || term.name == "prandtl") {
        return term.name == "prandtl" ? flow.Pr : max(flow.Re, min_Re);
      }
      for (const std::string& key : {term.name, std::string(kParameterPrefix) + term.name}) {
        if (key.starts_with(kParameterPrefix) && sheet_->declares_input(key)) {
          return sheet_->input(key);
        }
      }
      throw formula.unknown_name_error(term, {"reynolds", "prandtl"},
                                       "reynolds, prandtl, any parameter");
    };
    return formula.evaluate(resolve, check);
  }

  Sheet* sheet_;
  const SurfaceData* surface_;
  const SurfaceData::Formulas* formulas_;
};

}  // namespace

std::unique_ptr<Fin> make_formula_fin(FinSheet& sheet, const SurfaceData& surface,
                                      const SurfaceData::Formulas& formulas) {
  return std::make_unique<FormulaFin>(sheet, surface, formulas);
}

}  // namespace hxopt::plate_fin
