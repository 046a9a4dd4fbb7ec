#include "physics/exchangers/shell_and_tube/baffled_shell.hpp"

#include <numbers>

#include "physics/common/measures.hpp"
#include "physics/exchangers/shell_and_tube/circle.hpp"
#include "physics/exchangers/shell_and_tube/rules.hpp"

namespace hxopt::shell_and_tube {
namespace {

using std::numbers::pi;

/// Returns the input if the case or the batch of designs gives it explicitly, and otherwise
/// `usual`.
Real stated_or(Sheet& sheet, const std::string& name, const Real& usual) {
  return sheet.is_stated(name) ? sheet.input(name) : usual;
}

/// Returns the default shell-to-baffle clearance Lsb, in m.
Real usual_baffle_clearance(const Bundle& bundle) { return 3.1e-3 + 0.004 * bundle.shell_diameter; }

/// Returns Dctl, the diameter of the circle through the centres of the outermost tubes, in m. If
/// the stated tubes are too few to fill the shell, the bundle is smaller and more of the flow
/// bypasses it.
Real filled_diameter(const Sheet& sheet, const Bundle& bundle) {
  // Up to a tenth of the tubes may be missing, as under an impingement plate, before it shrinks.
  constexpr double kMinFill = 0.9;
  const Real full = bundle.centre_diameter();
  return sheet.has("tube_count") ? min(centre_diameter_for(bundle, bundle.tubes / kMinFill), full)
                                 : full;
}

/// Reads the baffle count and the central, inlet and outlet spacings. Any of them that the case
/// does not state are chosen so that the spacings add up to the tube length.
Baffles read_baffles(Sheet& sheet, const Real& length) {
  const bool has_inlet = sheet.has("inlet_baffle_spacing"),
             has_outlet = sheet.has("outlet_baffle_spacing");
  const bool has_count = sheet.has("baffle_count");
  const double unstated_ends = (has_inlet ? 0 : 1) + (has_outlet ? 0 : 1);
  // Leftover length goes to the end spacings that are not stated, or to both if both are.
  const double adjusted_ends = unstated_ends > 0 ? unstated_ends : 2;
  const std::vector<std::string> keys = {"tube_length", "baffle_count", "baffle_spacing",
                                         "inlet_baffle_spacing", "outlet_baffle_spacing"};
  Baffles baffles{.inlet = stated_or(sheet, "inlet_baffle_spacing", 0),
                  .outlet = stated_or(sheet, "outlet_baffle_spacing", 0),
                  .cut = stated_or(sheet, "baffle_cut", 0.25)};
  const Real free_length = length - baffles.inlet - baffles.outlet;
  Real end = 0;  // the spacing of an unstated end or, if both are stated, the addition to each
  if (has_count && !sheet.has("baffle_spacing")) {
    baffles.crossings = sheet.input("baffle_count") + 1;
    const Real spaces = baffles.crossings + (unstated_ends - 2);
    if (unstated_ends < 2) {
      sheet.require_positive(min(free_length, spaces),
                             "the end spacings must leave room between two baffles", keys);
    }
    baffles.spacing = free_length / spaces;
    end = unstated_ends > 0 ? baffles.spacing : 0;
  } else if (has_count) {
    baffles.crossings = sheet.input("baffle_count") + 1;
    baffles.spacing = sheet.input("baffle_spacing");
    const Real leftover = free_length - (baffles.crossings - 2) * baffles.spacing;
    if (unstated_ends > 0) {
      sheet.require_positive(leftover, "the baffles must fit on the tubes", keys);
    } else {
      sheet.require({leftover / length, -0.01, 0.01,
                     "the spacings must add up to the tubes' length; leave one of them out", keys});
    }
    end = leftover / adjusted_ends;
  } else {
    baffles.spacing = sheet.input("baffle_spacing");
    const Real crossings_that_fit = free_length / baffles.spacing + (2 - unstated_ends);
    // The allowance keeps rounding from costing a baffle where the spacing fits exactly.
    const Real with_allowance = crossings_that_fit * (1 + 1e-7);
    sheet.require(
        {with_allowance, 2, kMaxCount, "the tubes must be long enough for one baffle", keys});
    baffles.crossings = sheet.whole("cross_passes", with_allowance);
    end = baffles.spacing *
          (unstated_ends + min(max(crossings_that_fit - baffles.crossings, 0), 1)) / adjusted_ends;
  }
  baffles.inlet = has_inlet ? baffles.inlet + (unstated_ends > 0 ? 0 : end) : end;
  baffles.outlet = has_outlet ? baffles.outlet + (unstated_ends > 0 ? 0 : end) : end;
  return baffles;
}

/// Returns TEMA's tube-to-hole clearance Ltb, in m. It is tighter for a thin tube with a long span.
Real usual_hole_clearance(Sheet& sheet, const Bundle& bundle) {
  constexpr double kLongSpan = 0.9145;  // m; just over 36 in
  const Real span = sheet.regime("span_class", bundle.baffles.unsupported_span(), {kLongSpan});
  return if_below(span, kLongSpan, 0.8e-3, if_below(bundle.tube_diameter, 0.0318, 0.4e-3, 0.8e-3));
}

/// Returns the default number of pairs of sealing strips. With a floating head, or a stated
/// clearance of over 30 mm, there is one pair for every six tube rows or part of six. Otherwise
/// there are none.
Real usual_strips(Sheet& sheet, const Bundle& bundle, const Real& rows) {
  const Real needs_strips =
      sheet.is_stated("shell_clearance")
          ? if_below(bundle.clearance, 0.0301, 0, 1)
          : bundle.by_head(/*fixed=*/0, /*u_tube=*/0, /*split_ring=*/1, /*pull_through=*/1);
  if (is_same(needs_strips, 0)) {
    return 0;
  }
  // A design without strips multiplies this count by 0, but still needs a value to round down. It
  // gets 1.5, since a solver avoids whole numbers, where the count jumps.
  return needs_strips *
         sheet.whole("sealing_strips", if_below(needs_strips, 0.5, 1.5, 1 + rows / 6));
}

}  // namespace

std::vector<InputSpec> baffled_shell_inputs() {
  using measure::length, measure::small_length;
  const Domain positive = Domain::positive();
  return since_case_format(
      2, {
             {"baffle_cut",
              "",
              {0.05, 0.49, "from 0.05 to 0.49, or 5% to 49%"},
              "height of a baffle's window over the shell's diameter; by default 25%"},
             {"baffle_count", "", Domain::count(), "number of baffles in a shell"},
             {"inlet_baffle_spacing", length(10), positive,
              "distance from the tubesheet to the first baffle"},
             {"outlet_baffle_spacing", length(10), positive,
              "distance from the last baffle to the tubesheet"},
             {"sealing_strips",
              "",
              {0, 1000, "from 0 to 1000", /*whole=*/true},
              "pairs of sealing strips"},
             {"baffle_clearance", small_length(/*max_plausible=*/0.05), positive,
              "shell diameter less baffle diameter"},
             {"tube_hole_clearance", small_length(/*max_plausible=*/0.01), positive,
              "diameter of a baffle's holes less that of a tube"},
             {"pass_lane_width", small_length(/*max_plausible=*/0.3), Domain::not_negative(),
              "total width of the pass lanes that lie along the flow; by default 0"},
         });
}

BaffledShell::BaffledShell(Sheet& sheet, Bundle& bundle) {
  const Real Ds = bundle.shell_diameter, d = bundle.tube_diameter;
  bundle.clearance = stated_or(sheet, "shell_clearance", usual_clearance(bundle));
  sheet.require({bundle.centre_diameter(),
                 1e-4,
                 kInfinity,
                 "the shell must hold at least one tube",
                 {"shell_diameter", "shell_clearance", "tube_diameter"}});
  bundle.tubes = count_tubes(sheet, bundle, practical_count(bundle));
  bundle.baffles = read_baffles(sheet, bundle.length);
  const Real Nt = bundle.tubes, B = bundle.baffles.spacing, cut = bundle.baffles.cut;
  const Real Dctl = filled_diameter(sheet, bundle);
  Lbb = sheet.has("tube_count") ? max(Ds - d - Dctl, bundle.clearance) : bundle.clearance;
  Lsb = stated_or(sheet, "baffle_clearance", usual_baffle_clearance(bundle));
  if (sheet.has("baffle_clearance") || sheet.is_stated("shell_clearance")) {
    sheet.require({bundle.clearance - Lsb,
                   0,
                   kInfinity,
                   "the baffles must reach beyond the tubes, so baffle_clearance must not be above "
                   "shell_clearance",
                   {"baffle_clearance", "shell_clearance"}});
  }
  Ltb = sheet.has("tube_hole_clearance") ? sheet.input("tube_hole_clearance")
                                         : usual_hole_clearance(sheet, bundle);
  if (sheet.has("tube_hole_clearance")) {
    sheet.require_positive(bundle.pitch() - d - Ltb, "the holes in a baffle must not overlap",
                           {"tube_hole_clearance", "tube_diameter", "pitch_ratio", "tube_pitch"});
  }

  // `reach` is how far a window extends into the circle of diameter Dctl, in radii of that circle.
  const Real between_tips = Ds * (1 - 2 * cut), reach = max(1 - between_tips / Dctl, 1e-14);
  // The pitch of the tube rows in the direction of the flow.
  const Real Lpp = bundle.pitch() *
                   bundle.by_layout(/*triangular=*/0.866, /*square=*/1, /*rotated_square=*/0.707);
  Fw = circle::area_share(reach);
  Ntcc = between_tips / Lpp;
  Ntcw = 0.4 * Dctl * reach / Lpp;
  Nss = sheet.has("sealing_strips") ? sheet.input("sealing_strips")
                                    : usual_strips(sheet, bundle, Ntcc);

  // The open width of a row of tubes, one pitch apart, that spans Dctl.
  const Real between_tubes = Dctl * (1 - 1 / bundle.pitch_ratio);
  // The total open width across the shell's centre line: the bypass and the gaps between tubes.
  const Real gaps = Lbb + between_tubes / bundle.by_layout(/*triangular=*/1, /*square=*/1,
                                                           /*rotated_square=*/0.707);
  Sm = B * gaps;
  diagonal_gain = is_same(gaps, Lbb + between_tubes) ? 1 : gaps / (Lbb + between_tubes);
  const Real lanes = stated_or(sheet, "pass_lane_width", 0);
  sheet.require({lanes / Dctl,
                 -kInfinity,
                 0.5,
                 "the pass lanes must take less than half of the bundle's width",
                 {"pass_lane_width", "shell_diameter"}});
  Fsbp = (Lbb + lanes / 2) / gaps;

  // `window` is a window's gross area over pi / 4, and `blocked` the fraction that tubes take up.
  const Real half_angle = circle::half_angle(2 * cut);
  const Real window = square(Ds) * circle::area_share(2 * cut);
  const Real blocked = Nt * Fw * square(d) / window;
  sheet.require({blocked,
                 -kInfinity,
                 0.95,
                 "the tubes must leave room in the baffles' windows",
                 {"tube_count", "baffle_cut"}});
  Sw = pi / 4 * window * (1 - blocked);
  Dw = 4 * Sw / (pi * d * Nt * Fw + Ds * half_angle);

  // The leakage areas of one baffle: shell to baffle, and tubes to baffle.
  const Real Ssb = Ds * Lsb * (pi - half_angle) / 2;
  const Real Stb = pi / 4 * Ltb * (2 * d + Ltb) * Nt * (1 - Fw);
  rs = 1 / (1 + Stb / Ssb);
  rlm = Ssb * (1 + Stb / Ssb) / Sm;
}

void BaffledShell::write(Sheet& sheet, const Bundle& bundle) const {
  const Baffles& baffles = bundle.baffles;
  const Measure small = measure::small_length();
  sheet.output("baffle_count", "", baffles.count(), "number of baffles in a shell", Better::Lower,
               Headline::Size);
  sheet.output("baffle_cut", "", baffles.cut, "height of a window over the shell's diameter");
  sheet.output("inlet_baffle_spacing", "m", baffles.inlet,
               "from the tubesheet to the first baffle");
  sheet.output("outlet_baffle_spacing", "m", baffles.outlet,
               "from the last baffle to the tubesheet");
  sheet.output("shell_clearance", small, Lbb, "shell diameter less bundle diameter, Lbb");
  sheet.output("baffle_clearance", small, Lsb, "shell diameter less baffle diameter, Lsb");
  sheet.output("tube_hole_clearance", small, Ltb, "hole diameter less tube diameter, Ltb");
  sheet.output("sealing_strips", "", Nss, "pairs of sealing strips");
  sheet.output("window_tube_share", "", Fw, "share of the tubes in one window, Fw");
  sheet.output("crossflow_rows", "", Ntcc, "rows of tubes between the tips of two baffles");
  sheet.output("window_rows", "", Ntcw, "rows that are crossed in a window, in effect");
  sheet.output("window_area", "m^2", Sw, "flow area of a window");
  sheet.output("leakage_ratio", "", rlm, "leakage area of a baffle over the cross-flow area");
  sheet.output("bypass_ratio", "", Fsbp, "bypass area over the cross-flow area");
  limit_stated_sizes(sheet, bundle);
}

void BaffledShell::limit_stated_sizes(Sheet& sheet, const Bundle& bundle) const {
  const Baffles& baffles = bundle.baffles;
  const Real Ds = bundle.shell_diameter;
  const auto add_rule = [&](const char* name, const Real& value, const char* meaning, double low,
                            double high, const char* reason) {
    sheet.limit({sheet.output_with_free_name(name, "", value, meaning), low, high, reason,
                 severity_of_rules(sheet)});
  };
  if (sheet.has("baffle_clearance")) {
    add_rule("baffle_clearance_ratio", Lsb / usual_baffle_clearance(bundle),
             "stated baffle_clearance over the usual one for the shell", 0.5, kInfinity,
             "usual practice: a shell is not round enough for so tight a baffle");
  }
  if (sheet.has("inlet_baffle_spacing") || sheet.has("outlet_baffle_spacing") ||
      (sheet.has("baffle_count") && sheet.has("baffle_spacing"))) {
    add_rule("short_end_ratio", min(baffles.inlet, baffles.outlet) / Ds,
             "the shorter spacing at the ends, over the shell's diameter", 0.2, kInfinity,
             "usual practice: the ends are no closer than TEMA allows for baffles");
    add_rule("long_end_ratio", max(baffles.inlet, baffles.outlet) / Ds,
             "the longer spacing at the ends, over the shell's diameter", -kInfinity, 2,
             "usual practice: in so long an end zone the flow runs along the tubes");
  }
  if (sheet.has("tube_count") || sheet.is_stated("shell_clearance") ||
      sheet.may_be("rear_head", "pull-through")) {
    add_rule(
        "baffle_tip_ratio", Ds * (1 - 2 * baffles.cut) / (Ds - Lbb - bundle.tube_diameter),
        "distance between the baffles' tips over the width of the bundle", -kInfinity, 1,
        "the range of the Bell-Delaware method: the windows must hold some tubes; widen the cut");
  }
}

}  // namespace hxopt::shell_and_tube
