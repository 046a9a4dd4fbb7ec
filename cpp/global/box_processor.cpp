#include "global/box_processor.hpp"

#include <span>

#include "global/branching_rules.hpp"

namespace hxopt::global {
namespace {

// Cutting planes for the objective.

/// The maximum number of rounds of cuts.
constexpr int kObjectiveCutRounds = 12;
/// The minimum gain of a round if the cutoff is within the objective's range.
constexpr double kMinGainWithCutoff = 1e-9;
/// The minimum gain of a round otherwise, as a fraction of the radius of the objective's form.
constexpr double kMinGainWithoutCutoff = 1e-3;

// Enumeration. Each threshold is the effort of rating all the designs of a box, as a multiple of
// the effort of relaxing one box.

/// Up to this effort, a box is enumerated without solving a linear programme.
constexpr double kEnumerateBeforeBounding = 2;
/// Up to this effort, a box that the linear programme cannot prune is enumerated.
constexpr double kEnumerateBeforeBranching = 8;
/// Below this effort, a box is halved towards enumeration, and its candidates are not tightened.
constexpr double kFewDesigns = 1000;

// Bound tightening. The gap is the distance from a box's bound to the cutoff. It and the errors
// (see `RelaxationError`) are in the transformed objective, which is usually a logarithm.

/// `prove_signs` runs if the total worst-case error exceeds this.
constexpr double kMinErrorToProveSigns = 2;
/// The effort that `prove_signs` spends on each difference.
constexpr Bounding::Effort kSignEffort{.max_rounds = 5, .min_gain = 1e-3};
/// Candidates are tightened if the total error at the solution exceeds this fraction of the gap.
constexpr double kMinErrorToTighten = 0.3;
/// The maximum number of candidates that are tightened in one box.
constexpr std::size_t kMaxTightened = 10;
/// A candidate is not tightened if its worst-case error is below this fraction of
/// min(max(gap, total worst-case error), 1).
constexpr double kMinCandidateError = 0.02;
/// An end of a candidate's range is tightened only if it might move by this fraction of the width.
constexpr double kMinTightening = 0.05;
/// A box is bounded again, and not split, if tightening has left less than the first fraction of
/// its volume or has removed more than the second fraction of its worst-case error.
constexpr double kReboundVolumeKept = 0.3, kReboundErrorRemoved = 0.3;

// Branching on a candidate.

/// A candidate's branching score is its error at the solution plus this times its worst-case error.
constexpr double kWorstCaseWeight = 0.1;
/// A candidate is split only if its score exceeds this fraction of both the gap and the total error
/// at the solution.
constexpr double kMinBranchingScore = 0.01;
/// The split point stays this fraction of the width away from both ends of the range.
constexpr double kSplitMargin = 0.3;
/// A quantity other than a variable is split only if its width exceeds this times (1 + magnitude).
constexpr double kMinCandidateWidth = 1e-9;

/// Narrows `cube`, the intervals of the box's coordinates within [-1, 1], to where `form` can be at
/// most 0.
void tighten_coordinates(std::vector<Interval>& cube, const AffineForms& forms,
                         const AffineForm& form) {
  const double slack = -form.range().low * (1 + kRounding);
  for (std::size_t i = 0; i < std::min(cube.size(), form.size); ++i) {
    if (const double slope = forms.slopes(form)[i]; slack < 2 * std::abs(slope)) {
      const double end = (slack / std::abs(slope)) - 1 + kRounding;
      cube[i] = cube[i].intersect(slope > 0 ? Interval{-1, end} : Interval{-end, 1});
    }
  }
}

/// Restricts a variable or an intermediate quantity to `values`. False if the box becomes empty.
bool tighten_quantity(const Tape& tape, Box& box, const QuantityId& id, const Interval& values) {
  if (const auto variable = tape.variable_at(id)) {
    box.variables[*variable] =
        round_inward(tape.ranges[*variable], box.variables[*variable].intersect(values));
    return !box.variables[*variable].empty();
  }
  box.tighten(id, values);
  return !box.bounds_of(id).empty();
}

/// Returns two boxes: the part in which a quantity is at most `value`, and the part above.
std::vector<Box> split_quantity(const Tape& tape, const Box& box, const QuantityId& id,
                                double value) {
  if (const auto variable = tape.variable_at(id)) {
    return split_variable(tape.ranges[*variable], box, *variable, value);
  }
  // An entry's value is a double, so the upper part can start at the next double. An exact ratio or
  // difference may lie between two doubles, so its parts must share their boundary.
  const double above =
      id.kind == QuantityId::Kind::Value ? std::nextafter(value, kInfinity) : value;
  std::vector<Box> children(2, box);
  children[0].tighten(id, {-kInfinity, value});
  children[1].tighten(id, {above, kInfinity});
  return children;
}

}  // namespace

void BoxProcessor::find_candidates() {
  const AffineForms& forms = relaxation_.forms();
  candidates_.clear();
  total_error_ = {};
  for (std::size_t k = 0; k < forms.linearisations().size(); ++k) {
    const auto [at_solution, at_worst] = bounding_.errors()[k];
    const QuantityId id = forms.linearisations()[k].cause;
    total_error_.at_solution += at_solution;
    total_error_.at_worst += at_worst;
    const auto quantity = at_worst > 0 ? relaxation_.quantity(id) : std::nullopt;
    if (!quantity) {
      continue;
    }
    auto found = std::find_if(candidates_.begin(), candidates_.end(),
                              [&](const Candidate& known) { return known.id == id; });
    if (found == candidates_.end()) {
      found = candidates_.insert(
          found, {id, {}, forms.value(quantity->form, bounding_.point()), *quantity});
    }
    found->error.at_solution += at_solution;
    found->error.at_worst += at_worst;
  }
  std::sort(candidates_.begin(), candidates_.end(), [](const Candidate& a, const Candidate& b) {
    return a.error.at_worst > b.error.at_worst;
  });
}

bool BoxProcessor::tighten_variables(Box& box, const std::optional<AffineForm>& beats_cutoff,
                                     double& volume_kept) {
  std::vector<Interval> cube(box.variables.size(), {-1, 1});
  for (const AffineForm& limit : relaxation_.limits()) {
    tighten_coordinates(cube, relaxation_.forms(), limit);
  }
  if (beats_cutoff) {
    tighten_coordinates(cube, relaxation_.forms(), *beats_cutoff);
  }
  for (std::size_t i = 0; i < cube.size(); ++i) {
    const Range& range = tape_->ranges[i];
    Interval& interval = box.variables[i];
    const Interval tightened =
        cube[i].empty()
            ? cube[i]
            : round_inward(range, values_at(range, interval, cube[i].low, cube[i].high));
    if (tightened.empty()) {
      return false;
    }
    volume_kept *= interval.is_point()
                       ? 1
                       : relative_width(range, tightened) / relative_width(range, interval);
    interval = tightened;
  }
  return true;
}

bool BoxProcessor::tighten_candidates(Box& box, double gap) {
  const double negligible =
      kMinCandidateError * std::min(std::max(gap, total_error_.at_worst), 1.0);
  for (Candidate& candidate :
       std::span(candidates_).first(std::min(candidates_.size(), kMaxTightened))) {
    if (candidate.error.at_worst < negligible) {
      break;
    }
    const Quantity& quantity = candidate.quantity;
    const Interval before = quantity.range;
    const double min_gain = kMinTightening * before.width();
    const auto minimum = [&](double sign) {
      const AffineForm form = relaxation_.forms().sum(sign, quantity.form, 0, {}, 0);
      return bounding_.minimise(form, {.max_rounds = 1, .min_gain = min_gain});
    };
    Interval after = before;
    if (candidate.solution > before.low + min_gain) {
      after.low = std::max(after.low, minimum(1));
    }
    if (candidate.solution < before.high - min_gain && !after.empty()) {
      after.high = std::min(after.high, -minimum(-1));
    }
    if (after.empty() || !tighten_quantity(*tape_, box, candidate.id, quantity.values(after))) {
      return false;
    }
    candidate.width_kept = after.width() / before.width();
    candidate.quantity.range = after;
  }
  return true;
}

bool BoxProcessor::prove_signs(Box& box) {
  bool proved_any = false;
  for (const TermComparison& comparison : relaxation_.comparisons()) {
    const Interval range = comparison.computed.intersect(comparison.allowed);
    if (!comparison.cancels || range.low > 0 || range.high < 0) {
      continue;
    }
    const double sign = range.middle() < 0 ? -1 : 1;  // the likelier sign
    const AffineForm form = relaxation_.forms().sum(sign, comparison.form, 0, {}, 0);
    if (const double minimum = bounding_.minimise(form, kSignEffort);
        minimum > 0 && minimum < kInfinity) {
      box.tighten(comparison.id,
                  sign > 0 ? Interval{minimum, kInfinity} : Interval{-kInfinity, -minimum});
      proved_any = true;
    }
  }
  return proved_any;
}

std::vector<Box> BoxProcessor::split_candidate(const Box& box, double gap) const {
  // A linearisation's error grows with the square of its range.
  const auto score = [](const Candidate& x) {
    return (x.error.at_solution + (kWorstCaseWeight * x.error.at_worst)) * x.width_kept *
           x.width_kept;
  };
  const auto worst = std::ranges::max_element(candidates_, {}, score);
  if (worst == candidates_.end() ||
      !(score(*worst) > kMinBranchingScore * std::max(gap, total_error_.at_solution))) {
    return {};
  }
  const Interval range = worst->quantity.range;
  const double margin = kSplitMargin * range.width();
  const double at = std::clamp(worst->solution, range.low + margin, range.high - margin);
  const double value = worst->quantity.values({at, at}).middle();
  const auto variable = tape_->variable_at(worst->id);
  const bool wide = variable ? can_split(box.variables[*variable])
                             : range.width() > kMinCandidateWidth * (1 + range.magnitude());
  return wide ? split_quantity(*tape_, box, worst->id, value) : std::vector<Box>{};
}

std::vector<Box> BoxProcessor::split(const Box& box, const std::vector<double>& relaxed_solution,
                                     const std::vector<double>& error_shares, double gap) const {
  const auto halve = [&](std::size_t variable) {
    const Range& range = tape_->ranges[variable];
    return split_variable(range, box, variable,
                          values_at(range, box.variables[variable], 0, 0).middle());
  };
  // A variable that selects among formulas comes first, since the bounds stay loose until it is
  // known which formula applies.
  if (const auto variable = unfixed_selector(*tape_, box)) {
    return halve(*variable);
  }
  if (has_few_designs(box)) {
    return halve(widest_variable(*tape_, box));
  }
  // A select tests quantity < threshold, so the lower part ends just below the threshold.
  if (const auto choice = relaxation_.undecided_select()) {
    return split_quantity(*tape_, box, choice->first, std::nextafter(choice->second, -kInfinity));
  }
  // If the linearisation errors cannot account for the gap, branch on a fractional variable.
  if (const auto variable = most_fractional(*tape_, box, relaxed_solution);
      variable && total_error_.at_solution < gap) {
    return split_variable(tape_->ranges[*variable], box, *variable, relaxed_solution[*variable]);
  }
  if (auto children = split_candidate(box, gap < kInfinity ? gap : 0); !children.empty()) {
    return children;
  }
  const auto variable = variable_with_largest_error(*tape_, box, error_shares);
  return variable ? halve(*variable) : std::vector<Box>{};
}

void BoxProcessor::tighten_and_branch(Box box, double target, double gap, BoxResult& result) {
  AffineForms& forms = relaxation_.forms();
  find_candidates();
  const std::vector<double> error_shares = forms.error_shares(bounding_.lagrangian());
  std::optional<AffineForm> beats_cutoff;
  if (target < kInfinity) {
    beats_cutoff = forms.sum(1, bounding_.lagrangian(), 0, {}, -target);
    bounding_.add_limit(forms.sum(1, objective_.value_or(AffineForm{}), 0, {}, -target));
  }
  double volume_kept = 1;
  if (!tighten_variables(box, beats_cutoff, volume_kept)) {
    return;
  }
  if (!unfixed_selector(*tape_, box) && !has_few_designs(box)) {
    const double known_gap = gap < kInfinity ? gap : 0;
    if (total_error_.at_worst > kMinErrorToProveSigns && prove_signs(box)) {
      volume_kept = 0;  // so that the box is bounded again with the signs known
    } else if (total_error_.at_solution > kMinErrorToTighten * known_gap &&
               !tighten_candidates(box, known_gap)) {
      return;
    }
  }
  double removed = 0;  // a linearisation's error grows with the square of its range
  for (const Candidate& candidate : candidates_) {
    removed += candidate.error.at_worst * (1 - (candidate.width_kept * candidate.width_kept));
  }
  if (volume_kept < kReboundVolumeKept || removed > kReboundErrorRemoved * total_error_.at_worst) {
    result.children = {std::move(box)};
  } else {
    result.children = split(box, result.relaxed_solution, error_shares, gap);
    result.unsplittable = result.children.empty();
  }
}

bool BoxProcessor::has_few_designs(const Box& box) const {
  return enumeration_work(*tape_, box) < kFewDesigns * relaxation_work();
}

std::optional<BoxResult> BoxProcessor::try_enumeration(const Box& box, double max_work_in_boxes) {
  const double work = enumeration_work(*tape_, box);
  if (work > max_work_in_boxes * relaxation_work()) {
    return std::nullopt;
  }
  enumeration_work_ = work;
  const RatedDesign found = enumerate(*tape_, box);
  return BoxResult{.bound = found.objective, .best_design = found};
}

BoxResult BoxProcessor::examine(Box box, double cutoff) {
  if (!relaxation_.enclose(box)) {
    return {.bound = kInfinity};
  }
  const Interval range = relaxation_.objective_range();
  if (range.low >= cutoff) {
    return {.bound = range.low};
  }
  if (auto enumerated = try_enumeration(box, kEnumerateBeforeBounding)) {
    return *enumerated;
  }
  objective_ = relaxation_.objective();
  const AffineForm objective = objective_.value_or(AffineForm{});
  Bounding::Effort effort{.max_rounds = kObjectiveCutRounds,
                          .min_gain = kMinGainWithoutCutoff * objective.radius,
                          .adjust_sensitivities = true};
  if (objective_ && cutoff < range.high) {
    effort.target = relaxation_.transform_up(cutoff);
    effort.min_gain = kMinGainWithCutoff;
  }
  bounding_.reset(relaxation_.forms(), relaxation_.limits());
  const double transformed_bound = bounding_.minimise(objective, effort);
  if (transformed_bound == kInfinity) {
    return {.bound = kInfinity};
  }
  BoxResult result{objective_
                       ? std::fmax(range.low, relaxation_.untransform_down(transformed_bound))
                       : range.low};
  if (result.bound < cutoff) {
    if (auto enumerated = try_enumeration(box, kEnumerateBeforeBranching)) {
      return *enumerated;
    }
    for (std::size_t i = 0; i < box.variables.size(); ++i) {
      const double at = bounding_.point()[i];
      result.relaxed_solution.push_back(
          values_at(tape_->ranges[i], box.variables[i], at, at).middle());
    }
    tighten_and_branch(std::move(box), effort.target, effort.target - transformed_bound, result);
  }
  return result;
}

}  // namespace hxopt::global
