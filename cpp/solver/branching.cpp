#include "solver/branching.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace hxopt::solver {

Branching::Branching(ScaledProblem& scaled, Run& run, const Options& options,
                     std::size_t max_descents)
    : scaled_(&scaled),
      run_(&run),
      options_(&options.branching),
      sqp_(scaled, run, options.sqp),
      descents_left_(max_descents),
      pseudo_costs_(scaled.problem().variables.size()) {}

bool Branching::may_descend() {
  reached_cap_ = reached_cap_ || descents_left_ == 0;
  reached_reserve_ = reached_reserve_ || run_->evaluations_left() < reserve_;
  return !reached_cap_ && run_->evaluations_left() >= reserve_;
}

double Branching::cutoff() const {
  const Merit best = run_->best();
  return best.violation == 0 ? scaled_->scale_objective(best.objective) - options_->min_gain
                             : kInfinity;
}

bool Branching::is_promising(const Merit& merit) const {
  if (run_->best().violation == 0) {
    return merit.violation == 0 && merit.objective < cutoff();
  }
  return merit.violation == 0 ||
         merit.violation < best_.merit.violation * (1 - options_->min_violation_gain);
}

double Branching::expected_rise(std::size_t variable, std::size_t direction,
                                double distance) const {
  const PseudoCost& cost = pseudo_costs_[variable][direction];
  return distance * (cost.sum + options_->initial_pseudo_cost) / (cost.count + 1);
}

std::optional<std::array<Branching::Branch, 2>> Branching::split(const Descent& descent,
                                                                 const Box& box) const {
  const auto& variables = scaled_->problem().variables;
  std::size_t chosen = 0;
  std::array<double, 2> ends{}, distances{};
  double best_score = 0;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Range& range = variables[i].range;
    const double value = descent.point[i];
    const auto [below, above] = range.allowed_neighbours(value);
    if (std::min(value - below, above - value) <=
        options_->integrality_tolerance * std::abs(value)) {
      continue;
    }
    const double here = nlp::to_coordinate(range, value);
    const double down = here - nlp::to_coordinate(range, below),
                 up = nlp::to_coordinate(range, above) - here;
    if (const double score = expected_rise(i, 0, down) * expected_rise(i, 1, up);
        score > best_score) {
      best_score = score;
      chosen = i;
      ends = {below, above};
      distances = {down, up};
    }
  }
  if (best_score == 0) {
    return std::nullopt;
  }
  const auto parent = std::make_shared<const Descent>(descent);
  std::array<Branch, 2> children = {Branch{parent, box, chosen, 0, distances[0]},
                                    Branch{parent, box, chosen, 1, distances[1]}};
  children[0].box.high[chosen] = ends[0];
  children[1].box.low[chosen] = ends[1];
  if (expected_rise(chosen, 1, distances[1]) < expected_rise(chosen, 0, distances[0])) {
    std::swap(children[0], children[1]);
  }
  return children;
}

Descent Branching::solve(const Branch& branch) {
  --descents_left_;
  Descent descent = *branch.parent;
  sqp_.descend(descent, branch.box, cutoff());
  // In a convex problem, a branch ends on the new bound that cuts its parent off.
  const double bound = (branch.direction == 0 ? branch.box.high : branch.box.low)[branch.variable];
  branch_left_its_bound_ =
      branch_left_its_bound_ ||
      (branch.parent->merit.violation == 0 && std::abs(descent.point[branch.variable] - bound) >
                                                  options_->convexity_tolerance * std::abs(bound));
  const double reached = descent.merit.violation == 0 ? descent.merit.objective : cutoff();
  if (branch.parent->merit.violation == 0 && reached < kInfinity) {
    PseudoCost& cost = pseudo_costs_[branch.variable][branch.direction];
    cost.sum += std::clamp((reached - branch.parent->merit.objective) / branch.distance, 0.0,
                           options_->max_pseudo_cost);
    ++cost.count;
  }
  return descent;
}

void Branching::accept(Descent descent, Box box) {
  const Problem& problem = scaled_->problem();
  bool exact = true;
  for (std::size_t i = 0; i < descent.point.size(); ++i) {
    if (const Range& range = problem.variables[i].range; range.discrete()) {
      box.low[i] = box.high[i] = range.nearest(descent.point[i]);
      exact = exact && box.low[i] == descent.point[i];
    }
  }
  if (!exact) {
    sqp_.descend(descent, box, cutoff());
  }
  if (descent.merit < best_.merit) {
    best_ = std::move(descent);
    run_->rate_and_record({best_.point.data(), problem.design_size});
  }
}

bool Branching::enumerate(const Box& box) {
  const Problem& problem = scaled_->problem();
  double count = 1;
  for (std::size_t i = 0; i < problem.design_size; ++i) {
    count *= problem.variables[i].range.count_within(box.low[i], box.high[i]);
  }
  if (count > static_cast<double>(std::min<std::uint64_t>(options_->max_enumerated,
                                                          run_->evaluations_left() / 2))) {
    return false;
  }
  run_->rate_and_record(every_design(problem.design_ranges(), box.low, box.high));
  // Count the time of the enumeration against the cap on descents.
  descents_left_ -=
      std::min(descents_left_, static_cast<std::size_t>(count) / options_->ratings_per_descent);
  return true;
}

void Branching::dive(Descent descent, Box box) {
  while (is_promising(descent.merit)) {
    auto children = split(descent, box);
    if (!children) {
      accept(std::move(descent), std::move(box));
      return;
    }
    if (descent.merit.violation == 0 && enumerate(box)) {
      return;
    }
    auto& [first, second] = *children;
    open_.push_back(std::move(second));
    std::push_heap(open_.begin(), open_.end());
    if (!may_descend()) {
      return;
    }
    descent = solve(first);
    box = std::move(first.box);
  }
}

Descent Branching::start_from(Descent descent, const Box& box, std::vector<Point>& known_optima) {
  if (!may_descend()) {
    return descent;
  }
  --descents_left_;
  sqp_.descend(descent, box, cutoff(), known_optima);
  if (is_abandoned(descent.termination)) {
    return descent;
  }
  if (known_optima.empty()) {
    root_merits_.clear();  // the caller has begun a new search
  }
  // Where a whole family of points is equally good, branch from only one of them.
  const auto is_same = [&](const Merit& merit) {
    return std::abs(merit.objective - descent.merit.objective) < options_->min_gain &&
           std::abs(merit.violation - descent.merit.violation) < options_->min_gain;
  };
  known_optima.push_back(descent.point);
  if (std::none_of(root_merits_.begin(), root_merits_.end(), is_same)) {
    root_merits_.push_back(descent.merit);
    dive(descent, box);
  }
  return descent;
}

void Branching::finish() {
  while (!open_.empty() && is_promising(open_.front().parent->merit) && may_descend()) {
    std::pop_heap(open_.begin(), open_.end());
    Branch branch = std::move(open_.back());
    open_.pop_back();
    Descent descent = solve(branch);
    dive(std::move(descent), std::move(branch.box));
  }
  open_.clear();
}

void Branching::search_around(const std::vector<double>& point) {
  Problem& problem = scaled_->problem();
  Box box = full_box(problem);
  Point start(problem.design_size);
  for (std::size_t i = 0; i < start.size(); ++i) {
    const auto& [range, relaxable] = problem.variables[i];
    start[i] = relaxable ? std::clamp(point[i], range.low, range.high) : range.nearest(point[i]);
    if (!range.choices.empty()) {
      std::tie(box.low[i], box.high[i]) = range.allowed_neighbours(start[i]);
    }
  }
  start = with_derived_integers(problem, start);
  for (std::size_t i = problem.design_size; i < start.size(); ++i) {
    if (const auto& [range, relaxable] = problem.variables[i]; !relaxable) {
      box.low[i] = box.high[i] = i < point.size() ? range.nearest(point[i]) : start[i];
    }
  }
  std::vector<Point> known_optima;
  start_from({start}, box, known_optima);
  finish();
}

}  // namespace hxopt::solver
