#include "physics/exchangers/plate_fin/fins/chosen_fin.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace hxopt::plate_fin {
namespace {

constexpr const char* kSame = "same";  // the value of "cold_fin" that copies the hot side

/// The fins that a side may have. Indices refer to the allowed values of the option "fin".
struct Choice {
  std::map<double, std::string> names;  ///< the name of each possible fin, by index
  Real index;                           ///< the index of each row's fin
};

Choice choice_of(Sheet& sheet, const std::string& prefix) {
  Choice hot{sheet.possible_values("fin"), sheet.option_index("fin")};
  if (prefix.empty()) {
    return hot;
  }
  // "cold_fin" allows "same" and then the values of "fin", so its indices are higher by 1.
  const Real index = sheet.option_index("cold_fin");
  Choice cold{{}, index - 1};
  for (const auto& [cold_index, name] : sheet.possible_values("cold_fin")) {
    if (name == kSame) {
      cold = {hot.names, if_below(index, 0.5, hot.index, index - 1)};
    } else {
      cold.names.emplace(cold_index - 1, name);
    }
  }
  return cold;
}

}  // namespace

std::vector<OptionSpec> fin_options() {
  OptionSpec hot{.name = "fin",
                 .meaning = "the kind of fin, or the name of a surface",
                 .since_format = 2,
                 .surfaces_start = 4};  // the index of the case's first surface; never changes
  for (const FinKind& kind : fin_kinds()) {
    hot.allowed.push_back(kind.name);
  }
  OptionSpec cold = hot;
  cold.name = "cold_fin";
  cold.meaning = "the fin of the cold side, if it differs";
  cold.allowed.insert(cold.allowed.begin(), kSame);
  cold.surfaces_start = 5;  // one later, because of "same"
  return {hot, cold};
}

bool has_cold_fin(const Sheet& sheet) {
  static const std::vector<InputSpec> inputs = fin_inputs();
  return sheet.possible_values("cold_fin").rbegin()->second != kSame ||
         std::ranges::any_of(inputs,
                             [&](const InputSpec& x) { return sheet.has("cold_" + x.name); });
}

ChosenFin::ChosenFin(Sheet& sheet, const std::string& prefix) {
  static const std::vector<FinKind> kinds = fin_kinds();
  const Choice choice = choice_of(sheet, prefix);
  std::vector<const SurfaceData*> surfaces;  // the tabulated ones, which share one candidate
  std::vector<double> surface_indices;       // maps an option's index to one in `surfaces`
  Real others_in_use = 0;                    // 1 in the rows whose fin is not a tabulated surface
  for (const auto& [index, name] : choice.names) {
    const auto position = static_cast<std::size_t>(index);
    const auto* surface = dynamic_cast<const SurfaceData*>(sheet.surface(name));
    if (surface != nullptr && !surface->formulas) {
      surface_indices.resize(position + 1, static_cast<double>(surfaces.size()));
      surfaces.push_back(surface);
      continue;
    }
    const Real in_use =
        if_below(choice.index, index - 0.5, 0, if_below(choice.index, index + 0.5, 1, 0));
    others_in_use = max(others_in_use, in_use);
    FinSheet fin_sheet(sheet, prefix, surface != nullptr ? "formula" : name,
                       choice.names.size() > 1 ? in_use : 1);
    candidates_.push_back(
        {fin_sheet, surface != nullptr && surface->formulas
                        ? make_formula_fin(fin_sheet, *surface, *surface->formulas)
                        : find_named(kinds, name, "fin").read(fin_sheet)});
  }
  if (!surfaces.empty()) {
    const Real in_use = if_below(others_in_use, 0.5, 1, 0);
    FinSheet fin_sheet(sheet, prefix, "measured", candidates_.empty() ? 1 : in_use);
    const Real which = surfaces.size() > 1 ? lookup(surface_indices, choice.index) : 0;
    candidates_.push_back({fin_sheet, make_measured_fin(fin_sheet, std::move(surfaces), which)});
  }
}

FinGeometry ChosenFin::geometry() const {
  using G = FinGeometry;
  G picked = candidates_.front().fin->geometry();
  for (std::size_t i = 1; i < candidates_.size(); ++i) {
    const G candidate = candidates_[i].fin->geometry();
    // `literature_surface_ratio` is left out: the literature level has only one kind of fin.
    for (const auto part :
         {&G::height, &G::thickness, &G::spacing, &G::hydraulic_diameter, &G::flow_area_per_width,
          &G::surface_ratio, &G::fin_share, &G::plate_share, &G::metal_per_area,
          &G::axial_conduction_thickness, &G::edge_factor}) {
      picked.*part = candidates_[i].sheet.if_in_use(candidate.*part, picked.*part);
    }
  }
  return picked;
}

FinFactors ChosenFin::correlate(const FinFlow& flow) const {
  FinFactors picked = candidates_.front().fin->correlate(flow);
  for (std::size_t i = 1; i < candidates_.size(); ++i) {
    const auto& [sheet, fin] = candidates_[i];
    const FinFactors candidate = fin->correlate(flow);
    picked = {sheet.if_in_use(candidate.j, picked.j), sheet.if_in_use(candidate.f, picked.f)};
  }
  return picked;
}

void ChosenFin::write_flow_limits(const RatedFlow& flow) {
  for (auto& [sheet, fin] : candidates_) {
    fin->write_flow_limits(sheet, flow);
  }
}

void ChosenFin::write_shape() {
  for (auto& [sheet, fin] : candidates_) {
    fin->write_shape(sheet);
  }
}

}  // namespace hxopt::plate_fin
