#include "physics/exchangers/shell_and_tube/bundle.hpp"

#include <cmath>
#include <vector>

#include "physics/common/interpolation.hpp"
#include "physics/common/measures.hpp"
#include "physics/exchangers/shell_and_tube/rules.hpp"
#include "physics/rating/performance.hpp"
#include "util/error.hpp"

namespace hxopt::shell_and_tube {
namespace {

using Row = std::vector<double>;  // for 1, 2, 4, 6 and 8 passes, at index floor(passes / 2)

/// Looks up a constant by the tube layout and the number of tube passes.
Real by_layout_and_passes(const Bundle& bundle, const Row& triangular, const Row& square) {
  return bundle.by_layout(lookup(triangular, bundle.passes / 2), lookup(square, bundle.passes / 2));
}

/// Returns the width that the pass-partition lanes take from the bundle, in tube pitches.
///
/// It is our fit to Phadke's exact count. The innermost U-tubes need a wider lane, since they are
/// bent to a radius of 1.5 diameters.
Real lane_pitches(const Bundle& bundle) {
  // An addition for the rotated square layout with 6 passes.
  const Real widened = bundle.by_layout(/*triangular=*/0, /*square=*/0, /*rotated_square=*/1) *
                       lookup({0, 0, 0, 0.6, 0}, bundle.passes / 2);
  return by_layout_and_passes(bundle, {0.55, 1.65, 3.65, 4.5, 5.55}, {0.45, 1.75, 3.0, 4.0, 5.3}) +
         widened +
         bundle.by_head(/*fixed=*/0, /*u_tube=*/1.4, /*split_ring=*/0, /*pull_through=*/0);
}

/// Returns the number of tubes in a circle, over the square of its diameter in pitches. `allowance`
/// is a factor on that number.
Real packing(const Bundle& bundle, double allowance) {
  const double per_square = allowance * std::numbers::pi / 4;
  return bundle.by_layout(per_square / 0.866, per_square, per_square);
}

/// Estimates the tube count from the area within `centre_diameter`, less the pass-partition lanes.
Real count_by_area(const Bundle& bundle, double allowance) {
  const Real lanes = lane_pitches(bundle), per_cell = packing(bundle, allowance);
  const Real across = bundle.centre_diameter() / bundle.pitch();
  return per_cell * max(across, 0) * max(across - lanes, 0);
}

/// Returns whether any searched input affects how many tubes there are, or how many fit.
bool is_laid_out_by_search(const Sheet& sheet) {
  bool searched = false;
  for (const char* key :
       {"tube_count", "shell_diameter", "shell_clearance", "tube_diameter", "tube_pitch",
        "pitch_ratio", "tube_passes", "model.layout", "model.rear_head"}) {
    // Every key must be asked about, even after a match: the sheet records the searched ones.
    searched = sheet.is_searched(key) || searched;
  }
  return searched;
}

/// Limits the number of tubes to what fits in the shell.
void check_tube_count(Sheet& sheet, const Bundle& bundle) {
  const Real capacity = tube_capacity(bundle);
  sheet.output("tube_fill", "", bundle.tubes / capacity,
               "tubes over the most that fit in the shell");
  const std::string capacity_text =
      capacity.is_fixed()
          ? "about " + show(std::floor(capacity.factor())) + " tubes fit in this shell"
          : "no more tubes fit in the shell";
  const auto at_most = [&](double fill, const std::string& reason, Severity severity) {
    sheet.limit({"tube_fill", -kInfinity, fill, reason, severity});
  };
  if (!is_detailed(sheet)) {
    at_most(1, capacity_text, Severity::Advisory);
  } else if (sheet.has("tube_count")) {
    // An existing exchanger may be packed more tightly than our estimate. A search must not rely on
    // such packing.
    if (is_laid_out_by_search(sheet)) {
      at_most(1, capacity_text, Severity::Binding);
    } else {
      at_most(1, "by our estimate " + capacity_text + "; a tight layout may hold more",
              Severity::Advisory);
      at_most(1.2, capacity_text, Severity::Binding);
    }
    at_most(1.5, "tube_count is impossible: " + capacity_text, Severity::Refusing);
  }
}

/// Checks that U-tubes have an even number of passes, and an even tube count.
void check_u_tubes(Sheet& sheet, const Bundle& bundle) {
  sheet.output("u_tube_loops", "",
               bundle.passes /
                   bundle.by_head(/*fixed=*/1, /*u_tube=*/2, /*split_ring=*/1, /*pull_through=*/1),
               "tube passes, or pairs of them for U-tubes");
  sheet.limit({"u_tube_loops", 1, kInfinity, "U-tubes need an even number of tube_passes",
               Severity::Refusing});
  if (sheet.has("tube_count")) {
    const Real odd =
        bundle.by_head(/*fixed=*/0, /*u_tube=*/1, /*split_ring=*/0, /*pull_through=*/0) *
        (bundle.tubes - 2 * floor(bundle.tubes / 2));
    sheet.limit({sheet.output_with_free_name("unpaired_legs", "", odd,
                                             "1 if a U-tube lacks its second leg"),
                 -kInfinity, 0.5, "tube_count is odd, but each U-tube counts as two",
                 Severity::Advisory});
  }
}

/// Returns the pitch over the tube's outer diameter, from either pitch_ratio or tube_pitch.
Real read_pitch_ratio(Sheet& sheet, const Real& outer) {
  if (!sheet.has("tube_pitch") ||
      (sheet.is_stated("pitch_ratio") &&
       sheet.given_alternative({"pitch_ratio", "tube_pitch"}) == "pitch_ratio")) {
    return sheet.input("pitch_ratio");
  }
  const Real ratio = sheet.input("tube_pitch") / outer;
  sheet.require({ratio,
                 1.01,
                 10,
                 "the pitch must be from 1.01 to 10 times the tubes' diameter",
                 {"tube_pitch", "tube_diameter"}});
  return ratio;
}

}  // namespace

Real usual_clearance(const Bundle& bundle) {
  const Real Ds = bundle.shell_diameter;
  // `rear_head` is 0 for fixed, 1 for U-tube, 2 for split ring and 3 for pull-through.
  const Real pull_through = piecewise_linear(Ds, {0.25, 0.5, 1, 11}, {0.088, 0.092, 0.104, 0.444});
  const Real floating = if_below(bundle.rear_head, 2.5, 0.0255 + 0.017 * Ds, pull_through);
  return if_below(bundle.rear_head, 1.5, 0.0128 + 0.005 * Ds, floating);
}

/// K1 (D / d)^n1 (Sinnott 2005, as printed in Tharakeshwar 2016, Eq. 17). The constants are for a
/// pitch of 1.25 d. For any other pitch, d is taken as pitch / 1.25.
Real sinnott_count(const Bundle& bundle) {
  const Real K1 = by_layout_and_passes(bundle, {0.319, 0.249, 0.175, 0.0743, 0.0365},
                                       {0.215, 0.156, 0.158, 0.0402, 0.0331});
  const Real n1 = by_layout_and_passes(bundle, {2.142, 2.207, 2.285, 2.499, 2.675},
                                       {2.207, 2.291, 2.263, 2.617, 2.643});
  return K1 * pow((bundle.shell_diameter - bundle.clearance) / (bundle.pitch() / 1.25), n1);
}

Real practical_count(const Bundle& bundle) { return count_by_area(bundle, 1); }

Real centre_diameter_for(const Bundle& bundle, const Real& tubes) {
  const Real half_lanes = lane_pitches(bundle) / 2;
  return bundle.pitch() * (half_lanes + sqrt(square(half_lanes) + tubes / packing(bundle, 1)));
}

/// From 100 tubes on, the result is at most 5% above Phadke's count and 17% below it.
Real tube_capacity(const Bundle& bundle) {
  const Real n = count_by_area(bundle, 1.02);
  // A small bundle can be packed more closely than its area suggests: 7, 19, 37 or 61 in a hexagon.
  return n + (1 + 11 * n / (n + 5)) / (1 + square(square(square(n / 58))));
}

Real count_tubes(Sheet& sheet, const Bundle& bundle, const Real& estimate) {
  if (sheet.has("tube_count")) {
    if (is_detailed(sheet)) {
      sheet.require({bundle.centre_diameter(),
                     0,
                     kInfinity,
                     "the shell must hold at least one tube",
                     {"shell_diameter", "shell_clearance", "tube_diameter"}});
    }
    return sheet.input("tube_count");
  }
  const Real legs = bundle.by_head(/*fixed=*/1, /*u_tube=*/2, /*split_ring=*/1, /*pull_through=*/1);
  sheet.require({estimate / legs,
                 1,
                 kMaxCount,
                 "the shell must hold at least one tube, and at most a billion",
                 {"shell_diameter", "tube_diameter"}});
  return legs * sheet.whole("tube_count", estimate / legs);
}

Bundle read_bundle(Sheet& sheet) {
  const Real outer = sheet.input("tube_diameter");
  Bundle bundle{.shell_diameter = sheet.input("shell_diameter"),
                .tube_diameter = outer,
                .tube_inner_diameter = 0.8 * outer,
                .tube_thickness = 0.1 * outer,
                .pitch_ratio = read_pitch_ratio(sheet, outer),
                .length = sheet.input("tube_length"),
                .passes = sheet.input("tube_passes"),
                .layout = sheet.option_index("layout"),
                .rear_head = sheet.option_index("rear_head")};
  if (sheet.has("tube_thickness")) {
    bundle.tube_thickness = sheet.input("tube_thickness");
    bundle.tube_inner_diameter = outer - 2 * bundle.tube_thickness;
    sheet.require_positive(bundle.tube_inner_diameter,
                           "the tube's wall must be thinner than its radius",
                           {"tube_thickness", "tube_diameter"});
  }
  return bundle;
}

void write_bundle(Sheet& sheet, const Bundle& bundle) {
  const Measure small = measure::small_length();
  sheet.output("tube_count", "", bundle.tubes, "number of tubes in a shell", Better::Lower,
               Headline::Size);
  sheet.output("tubes_per_pass", "", bundle.tubes / bundle.passes, "number of tubes in a pass");
  sheet.limit({.output = "tubes_per_pass", .low = 1, .reason = "each pass needs a tube"});
  sheet.output("tube_inner_diameter", small, bundle.tube_inner_diameter,
               "inner diameter of a tube");
  sheet.output("tube_pitch", small, bundle.pitch(), "distance between tube axes");
  sheet.output("pitch_ratio", "", bundle.pitch_ratio, "pitch over tube diameter");
  sheet.output("baffle_spacing_ratio", "", bundle.baffles.spacing / bundle.shell_diameter,
               "baffle spacing over shell diameter");
  sheet.output("tube_clearance", small, (bundle.pitch_ratio - 1) * bundle.tube_diameter,
               "gap between tubes");
}

void limit_min_fill(Sheet& sheet, const Bundle& bundle, const char* reason) {
  if (sheet.has("tube_count")) {
    const std::string name = sheet.output_with_free_name(
        "bundle_fill", "", bundle.tubes / max(practical_count(bundle), 1),
        "tubes over those that a shop would put in this shell", Better::Higher);
    sheet.limit({name, 0.8, kInfinity, reason, severity_of_rules(sheet)});
  }
}

void check_fit(Sheet& sheet, const Bundle& bundle) {
  check_tube_count(sheet, bundle);
  sheet.output("cross_passes", "", bundle.baffles.crossings,
               "how often the shell's stream crosses the tubes: one more than the baffles");
  sheet.limit({"cross_passes", 2, kInfinity, "the tubes must be long enough for one baffle",
               binding_if_detailed(sheet)});
  sheet.limit({"cross_passes", 4, kInfinity,
               "with so few baffles the shell is nearer to cross-flow, and the duty is overstated",
               severity_of_rules(sheet)});
  if (sheet.may_be("rear_head", "u-tube")) {
    check_u_tubes(sheet, bundle);
  }
}

}  // namespace hxopt::shell_and_tube
