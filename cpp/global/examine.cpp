#include "global/examine.hpp"

#include <span>

#include "global/sides.hpp"

namespace hxopt::global {
namespace {

constexpr std::size_t kMostTightened = 10;  // candidates in one box

/// A box is bounded again before it is split, if tightening has left less than this share of its
/// volume, or taken away this share of its looseness.
constexpr double kShrunk = 0.3;

/// Narrows `cube`, the box's coordinates, to where `form` can be at most 0.
void narrow(std::vector<Interval>& cube, const AffineForms& forms, const AffineForm& form) {
  const double room = -form.range().low * (1 + kRounding);
  for (std::size_t i = 0; i < std::min(cube.size(), form.size); ++i) {
    if (const double slope = forms.slopes(form)[i]; room < 2 * std::abs(slope)) {
      const double end = (room / std::abs(slope)) - 1 + kRounding;
      cube[i] = cube[i].meet(slope > 0 ? Interval{-1, end} : Interval{-end, 1});
    }
  }
}

/// Confines a quantity to these values. False if that leaves the box empty.
bool confine(const Tape& tape, Box& box, const QuantityId& site, const Interval& values) {
  if (const auto side = tape.variable_at(site)) {
    box.sides[*side] = snapped(tape.ranges[*side], box.sides[*side].meet(values));
    return !box.sides[*side].empty();
  }
  box.confine(site, values);
  return !box.at(site).empty();
}

/// The parts of a box in which a quantity is at most `value`, and above it.
std::vector<Box> parts_at(const Tape& tape, const Box& box, const QuantityId& site, double value) {
  if (const auto side = tape.variable_at(site)) {
    return halves(tape.ranges[*side], box, *side, value);
  }
  // A ratio or a difference need not be a double, so those parts must touch.
  const double above =
      site.kind == QuantityId::Kind::Value ? std::nextafter(value, kInfinity) : value;
  std::vector<Box> parts(2, box);
  parts[0].confine(site, {-kInfinity, value});
  parts[1].confine(site, {above, kInfinity});
  return parts;
}

}  // namespace

void BoxProcessor::find_candidates() {
  const AffineForms& forms = relaxation_.forms();
  candidates_.clear();
  total_ = {};
  for (std::size_t k = 0; k < forms.linearisations().size(); ++k) {
    const auto [at_solution, at_worst] = bounding_.looseness()[k];
    const QuantityId site = forms.linearisations()[k].site;
    total_.at_solution += at_solution;
    total_.at_worst += at_worst;
    const auto quantity = at_worst > 0 ? relaxation_.quantity(site) : std::nullopt;
    if (!quantity) {
      continue;
    }
    auto found = std::find_if(candidates_.begin(), candidates_.end(),
                              [&](const Candidate& known) { return known.site == site; });
    if (found == candidates_.end()) {
      found = candidates_.insert(
          found, {site, {}, forms.value(quantity->form, bounding_.point()), *quantity});
    }
    found->looseness.at_solution += at_solution;
    found->looseness.at_worst += at_worst;
  }
  std::sort(candidates_.begin(), candidates_.end(), [](const Candidate& a, const Candidate& b) {
    return a.looseness.at_worst > b.looseness.at_worst;
  });
}

/// Shrinks the sides by what each limit allows on its own. `kept` is the share of the volume left.
bool BoxProcessor::tighten_sides(Box& box, const std::optional<AffineForm>& beats_cutoff,
                                 double& kept) {
  std::vector<Interval> cube(box.sides.size(), {-1, 1});
  for (const AffineForm& limit : relaxation_.limits()) {
    narrow(cube, relaxation_.forms(), limit);
  }
  if (beats_cutoff) {
    narrow(cube, relaxation_.forms(), *beats_cutoff);
  }
  for (std::size_t i = 0; i < cube.size(); ++i) {
    const Range& range = tape_->ranges[i];
    Interval& side = box.sides[i];
    const Interval left = cube[i].empty()
                              ? cube[i]
                              : snapped(range, values_at(range, side, cube[i].low, cube[i].high));
    if (left.empty()) {
      return false;
    }
    kept *= side.point() ? 1 : width(range, left) / width(range, side);
    side = left;
  }
  return true;
}

/// Optimisation-based bound tightening: finds the least and the greatest value of each of the worst
/// candidates over the whole relaxation. False if that leaves the box empty.
bool BoxProcessor::tighten_candidates(Box& box, double gap) {
  const double negligible = 0.02 * std::min(std::max(gap, total_.at_worst), 1.0);
  for (Candidate& candidate :
       std::span(candidates_).first(std::min(candidates_.size(), kMostTightened))) {
    if (candidate.looseness.at_worst < negligible) {
      break;
    }
    const Quantity& quantity = candidate.quantity;
    const Interval before = quantity.range;
    const double worthwhile = 0.05 * before.width();
    const auto least = [&](double sign) {
      const AffineForm form = relaxation_.forms().sum(sign, quantity.form, 0, {}, 0);
      return bounding_.minimise(form, {.rounds = 1, .worthwhile = worthwhile});
    };
    Interval after = before;
    if (candidate.solution > before.low + worthwhile) {
      after.low = std::max(after.low, least(1));
    }
    if (candidate.solution < before.high - worthwhile && !after.empty()) {
      after.high = std::min(after.high, -least(-1));
    }
    if (after.empty() || !confine(*tape_, box, candidate.site, quantity.values(after))) {
      return false;
    }
    candidate.shrunk = after.width() / before.width();
    candidate.quantity.range = after;
  }
  return true;
}

/// A difference that may have either sign cannot be bounded in logarithms, and all that follows
/// from it is then very loose. Returns whether the relaxation shows the sign of one.
bool BoxProcessor::settle_signs(Box& box) {
  bool settled = false;
  for (const Comparison& compared : relaxation_.comparisons()) {
    const Interval range = compared.found.meet(compared.allowed);
    if (!compared.cancels || range.low > 0 || range.high < 0) {
      continue;
    }
    const double sign = range.middle() < 0 ? -1 : 1;  // the likelier one
    const AffineForm form = relaxation_.forms().sum(sign, compared.form, 0, {}, 0);
    if (const double least = bounding_.minimise(form, {.rounds = 5, .worthwhile = 1e-3});
        least > 0 && least < kInfinity) {
      box.confine(compared.site,
                  sign > 0 ? Interval{least, kInfinity} : Interval{-kInfinity, -least});
      settled = true;
    }
  }
  return settled;
}

/// Splits the range of the candidate that costs most, near the solution. Empty if none costs much.
std::vector<Box> BoxProcessor::split_candidate(const Box& box, double gap) const {
  const auto cost = [](const Candidate& x) {
    return (x.looseness.at_solution + (0.1 * x.looseness.at_worst)) * x.shrunk * x.shrunk;
  };
  const auto worst = std::ranges::max_element(candidates_, {}, cost);
  if (worst == candidates_.end() || !(cost(*worst) > 0.01 * std::max(gap, total_.at_solution))) {
    return {};
  }
  const Interval range = worst->quantity.range;
  const double margin = 0.3 * range.width();
  const double at = std::clamp(worst->solution, range.low + margin, range.high - margin);
  const double value = worst->quantity.values({at, at}).middle();
  const auto side = tape_->variable_at(worst->site);
  const bool wide = side ? can_split(box.sides[*side]) : range.width() > 1e-9 * (1 + range.size());
  return wide ? parts_at(*tape_, box, worst->site, value) : std::vector<Box>{};
}

/// The branching rule. Empty if the box is too small to split.
std::vector<Box> BoxProcessor::split(const Box& box, const std::vector<double>& relaxed_solution,
                                     const std::vector<double>& error_shares, double gap) const {
  const auto halve = [&](std::size_t side) {
    const Range& range = tape_->ranges[side];
    return halves(range, box, side, values_at(range, box.sides[side], 0, 0).middle());
  };
  // The bounds stay loose until it is known which formula holds.
  if (const auto side = open_switch(*tape_, box)) {
    return halve(*side);
  }
  if (has_few_designs(box)) {
    return halve(widest_variable(*tape_, box));
  }
  if (const auto choice = relaxation_.open_choice()) {
    return parts_at(*tape_, box, choice->first, std::nextafter(choice->second, -kInfinity));
  }
  // Where the relaxation is not to blame for the gap, a count or a stock size is.
  if (const auto side = most_fractional(*tape_, box, relaxed_solution);
      side && total_.at_solution < gap) {
    return halves(tape_->ranges[*side], box, *side, relaxed_solution[*side]);
  }
  if (auto parts = split_candidate(box, gap < kInfinity ? gap : 0); !parts.empty()) {
    return parts;
  }
  const auto side = largest_error(*tape_, box, error_shares);
  return side ? halve(*side) : std::vector<Box>{};
}

void BoxProcessor::divide(Box box, double enough, double gap, BoxResult& result) {
  AffineForms& forms = relaxation_.forms();
  find_candidates();
  const std::vector<double> error_shares = forms.error_shares(bounding_.lagrangian());
  std::optional<AffineForm> beats_cutoff;
  if (enough < kInfinity) {
    beats_cutoff = forms.sum(1, bounding_.lagrangian(), 0, {}, -enough);
    bounding_.add_limit(forms.sum(1, objective_.value_or(AffineForm{}), 0, {}, -enough));
  }
  double kept = 1;
  if (!tighten_sides(box, beats_cutoff, kept)) {
    return;
  }
  if (!open_switch(*tape_, box) && !has_few_designs(box)) {
    const double known_gap = gap < kInfinity ? gap : 0;
    if (total_.at_worst > 2 && settle_signs(box)) {
      kept = 0;
    } else if (total_.at_solution > 0.3 * known_gap && !tighten_candidates(box, known_gap)) {
      return;
    }
  }
  double removed = 0;  // looseness goes with the square of a range
  for (const Candidate& candidate : candidates_) {
    removed += candidate.looseness.at_worst * (1 - (candidate.shrunk * candidate.shrunk));
  }
  if (kept < kShrunk || removed > kShrunk * total_.at_worst) {
    result.parts = {std::move(box)};
  } else {
    result.parts = split(box, result.relaxed_solution, error_shares, gap);
    result.stuck = result.parts.empty();
  }
}

bool BoxProcessor::has_few_designs(const Box& box) const {
  return enumeration_work(*tape_, box) < 1000 * bounding_work();
}

std::optional<BoxResult> BoxProcessor::settle(const Box& box, double boxes) {
  const double work = enumeration_work(*tape_, box);
  if (work > boxes * bounding_work()) {
    return std::nullopt;
  }
  rating_work_ = work;
  const Found found = enumerate(*tape_, box);
  return BoxResult{.bound = found.objective, .found = found};
}

BoxResult BoxProcessor::examine(Box box, double cutoff) {
  if (!relaxation_.enclose(box)) {
    return {.bound = kInfinity};
  }
  const Interval range = relaxation_.objective_range();
  if (range.low >= cutoff) {
    return {.bound = range.low};
  }
  if (auto settled = settle(box, 2)) {
    return *settled;
  }
  objective_ = relaxation_.objective();
  const AffineForm objective = objective_.value_or(AffineForm{});
  Bounding::Effort effort{.rounds = 12, .worthwhile = 1e-3 * objective.radius, .thorough = true};
  if (objective_ && cutoff < range.high) {
    effort.enough = relaxation_.level_above(cutoff);
    effort.worthwhile = 1e-9;
  }
  bounding_.reset(relaxation_.forms(), relaxation_.limits());
  const double level = bounding_.minimise(objective, effort);
  if (level == kInfinity) {
    return {.bound = kInfinity};
  }
  BoxResult result{objective_ ? std::fmax(range.low, relaxation_.value_below(level)) : range.low};
  if (result.bound < cutoff) {
    if (auto settled = settle(box, 8)) {
      return *settled;
    }
    for (std::size_t i = 0; i < box.sides.size(); ++i) {
      const double at = bounding_.point()[i];
      result.relaxed_solution.push_back(values_at(tape_->ranges[i], box.sides[i], at, at).middle());
    }
    divide(std::move(box), effort.enough, effort.enough - level, result);
  }
  return result;
}

}  // namespace hxopt::global
