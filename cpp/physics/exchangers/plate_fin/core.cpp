#include "physics/exchangers/plate_fin/core.hpp"

#include "physics/rating/performance.hpp"
#include "util/error.hpp"

namespace hxopt::plate_fin {
namespace {

/// Throws InputError for a fin, an arrangement or a number of passes that the literature level
/// lacks.
void check_literature_options(const Sheet& sheet) {
  const auto refuse = [](const std::string& what) {
    throw InputError(what +
                     ", but the literature level is the papers' core: offset strip fins in one "
                     "pass of cross-flow. Set model.level = \"detailed\"");
  };
  for (const std::string option : {"fin", "cold_fin", "arrangement"}) {
    // The last value that the option may have. Index 0 is its default, and "cold_fin" may also
    // name the default fin.
    const auto [index, name] = *sheet.possible_values(option).rbegin();
    if (index > 0 && name != fin_kinds().front().name) {
      refuse(("model." + option).append(" is '" + name + "'"));
    }
  }
  for (const std::string key : {"hot_passes", "cold_passes"}) {
    if (!sheet.is_default(key)) {
      refuse(key + " is not fixed at 1");
    }
  }
}

/// Throws InputError if the case gives the core's size by the inputs of the other arrangement.
void check_size_keys(const Sheet& sheet, bool counterflow) {
  if (counterflow && !sheet.has("length") && sheet.has("hot_length")) {
    throw InputError(
        "length is missing; a counterflow core has length and width in place of hot_length and "
        "cold_length");
  }
  if (!counterflow && !sheet.has("hot_length") && sheet.has("length")) {
    throw InputError(
        "hot_length is missing; a cross-flow core has hot_length and cold_length. With length and "
        "width, set model.arrangement = \"counterflow\"");
  }
}

Passes read_passes(Sheet& sheet) {
  // The lookup returns the count unchanged. It is there so that a proof's branch and bound splits
  // on the count first.
  const auto read = [&](const char* key) {
    return lookup({1, 1, 2, 3, 4, 5, 6, 7, 8}, sheet.input(key));
  };
  const Passes passes{read("hot_passes"), read("cold_passes")};
  const Real left_over = passes.crossings() - passes.blocks() * floor(passes.side_by_side() + 1e-9);
  sheet.require({left_over,
                 0,
                 0,
                 "the passes of one side must be a multiple of those of the other",
                 {"hot_passes", "cold_passes"}});
  return passes;
}

}  // namespace

Core read_core(Sheet& sheet) {
  const bool detailed = is_detailed(sheet);
  if (!detailed) {
    check_literature_options(sheet);
  }
  const bool counterflow = sheet.chosen("arrangement", "counterflow");
  check_size_keys(sheet, counterflow);
  // La is along the hot flow and Lb across it.
  const Real La = sheet.input(counterflow ? "length" : "hot_length");
  const Real Lb = sheet.input(counterflow ? "width" : "cold_length");
  const Real N = sheet.input("hot_layers"), tp = sheet.input("plate_thickness");
  const Passes passes = detailed && !counterflow ? read_passes(sheet) : Passes{};

  const auto hot_fin = std::make_shared<ChosenFin>(sheet, "");
  const auto cold_fin =
      detailed && has_cold_fin(sheet) ? std::make_shared<ChosenFin>(sheet, "cold_") : hot_fin;
  const FinGeometry hot = hot_fin->geometry(), cold = cold_fin->geometry();

  const Real plate = La * Lb;
  const auto layer_area = [&](const FinGeometry& layer) {
    return plate * (detailed ? layer.surface_ratio : layer.literature_surface_ratio);
  };
  const Real cold_area_layers = sheet.chosen("cold_area_layers", "n") ? N : N + 1;
  const Real stack = detailed ? N * hot.height + (N + 1) * (cold.height + 2 * tp)
                              : hot.height - 2 * tp + N * (2 * hot.height + 2 * tp);
  return {.hot = {.fin = hot_fin,
                  .layer = hot,
                  .layers = N,
                  .length = La,
                  .width = Lb,
                  .passes = passes.hot,
                  .area = layer_area(hot) * N,
                  .layer_gap = cold.height + 2 * tp},
          .cold = {.fin = cold_fin,
                   .layer = cold,
                   .layers = N + 1,
                   .length = counterflow ? La : Lb,
                   .width = counterflow ? Lb : La,
                   .passes = passes.cold,
                   .area = layer_area(cold) * cold_area_layers,
                   .layer_gap = hot.height + 2 * tp},
          .plate_area = plate,
          .plate_thickness = tp,
          .stack_height = stack,
          .detailed = detailed,
          .counterflow = counterflow};
}

}  // namespace hxopt::plate_fin
