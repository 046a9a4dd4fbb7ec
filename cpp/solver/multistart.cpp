#include "solver/multistart.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "search/random.hpp"
#include "solver/branching.hpp"
#include "solver/check.hpp"
#include "solver/exploration.hpp"
#include "solver/grid_search.hpp"

namespace hxopt::solver {
namespace {

constexpr std::size_t kSample = 32;
constexpr std::size_t kMostSampled = 4096;  // while no design can be rated
constexpr double kMostCombinations = 64;
constexpr double kMostRegimes = 32;   // combinations of them that are all tried
constexpr double kProbeStride = 0.2;  // a longer step could jump over a narrow basin

class Multistart {
 public:
  Multistart(Problem& problem, const Settings& settings, Run& run)
      : problem_(&problem), settings_(&settings), run_(&run), random_{settings.seed} {
    for (std::size_t i = 0; i < problem.variables.size(); ++i) {
      const auto& [range, relaxable] = problem.variables[i];
      if (range.discrete() && !relaxable) {
        held_.push_back(i);
      }
      doubtful_ = doubtful_ || range.choices.size() > 1;
    }
    // A limit whose minimum is its maximum leaves a curved surface, which is never convex.
    for (const Constraint& bound : problem.bounds) {
      never_convex_ =
          never_convex_ || std::ranges::any_of(problem.bounds, [&](const Constraint& other) {
            return other.output == bound.output && other.value == bound.value &&
                   other.sign != bound.sign;
          });
    }
    doubtful_ = doubtful_ || never_convex_;
  }

  void search(std::size_t most_descents) {
    starts_ = settings_->starts;
    for (const std::vector<double>& start : starts_) {
      note_sign(run_->offer(start).front());
    }
    if (starts_.empty()) {
      run_->outcome.unpolished = sample().objective;
      starts_ = {run_->outcome.design};
    } else if (settings_->restarts) {
      sample();
    }
    Scaled scaled(*problem_, run_->best().objective, positive_);
    Branching tree(scaled, *run_, most_descents);
    const bool second_opinion = settings_->restarts && settings_->double_check;
    // Bounds cost no evaluations, so a hard case is best served by keeping half of a budget for
    // their leads. A small budget is taken as a wish for a quick answer.
    const bool keeps = second_opinion && problem_->provable && settings_->evaluations >= 10'000;
    const std::uint64_t reserve = keeps ? settings_->evaluations / 2 : 0;
    bool finished = true;
    try {
      tree.reserve(reserve);
      try_combinations(tree);
      tree.finish();
      if (second_opinion) {
        tree.reserve(reserve / 5);
        finished = double_check(scaled, tree);
      }
    } catch (const Stop&) {
      last_ = tree.latest().empty() ? last_ : tree.latest();
      throw;
    }
    if (run_->outcome.checked) {
      return;
    }
    if (tree.held_back()) {
      run_->outcome.stopped_by = "evaluations";
    } else if (tree.capped() || tree.best().ending == Ending::Unsettled) {
      run_->outcome.stopped_by = tree.capped() ? "branches" : "iterations";
    } else if (!finished) {
      run_->outcome.stopped_by = "checks";
    }
  }

  /// The allowed design that is nearest to where the search was stopped.
  [[nodiscard]] std::vector<double> last_design() const {
    std::vector<double> design(problem_->design_size);
    for (std::size_t i = 0; i < design.size(); ++i) {
      design[i] = problem_->variables[i].range.nearest(last_[i]);
    }
    return design;
  }

 private:
  /// Returns false if a check against bounds was called for, and reached its cap.
  bool double_check(const Scaled& scaled, Branching& tree) {
    if (!problem_->power_laws) {
      return true;  // a caller's function has had a population first
    }
    bool in_doubt = doubtful_ || tree.troubled();
    if (std::ranges::all_of(problem_->design_ranges(), &Range::discrete)) {
      // Where two methods agree, stock sizes and kinks are no reason for doubt.
      in_doubt = search_grid(*problem_, *run_, random_) || never_convex_;
    }
    in_doubt = in_doubt || tree.held_back() || run_->best().violation > 0;
    if (run_->outcome.checked || tree.capped() || !in_doubt) {
      return true;
    }
    bool finished = true;
    if (auto prover = problem_->provable ? problem_->prover() : std::nullopt) {
      finished = check_against_bounds(*prover, *run_, tree);
    } else {
      explore(scaled, *run_, random_, tree);
    }
    if (!run_->outcome.checked && run_->best().violation < kInfinity) {
      refine(*problem_, *run_, random_);
    }
    return finished;
  }

  void note_sign(const Merit& merit) {
    positive_ = positive_ && (merit.violation == kInfinity || problem_->sign * merit.objective > 0);
  }

  /// The sampled design whose place starts at `places_[first]`.
  [[nodiscard]] std::vector<double> sampled_design(std::size_t first) const {
    std::vector<double> design(problem_->design_size);
    for (std::size_t i = 0; i < design.size(); ++i) {
      const Range& range = problem_->variables[i].range;
      const double low = to_coordinate(range, range.low), high = to_coordinate(range, range.high);
      design[i] = range.nearest(from_coordinate(range, low + (places_[first + i] * (high - low))));
    }
    return design;
  }

  [[nodiscard]] std::vector<double> place_of(const std::vector<double>& design) const {
    std::vector<double> place(problem_->design_size);
    for (std::size_t i = 0; i < place.size(); ++i) {
      const Range& range = problem_->variables[i].range;
      const double low = to_coordinate(range, range.low), high = to_coordinate(range, range.high);
      place[i] = high > low ? (to_coordinate(range, design[i]) - low) / (high - low) : 0;
    }
    return place;
  }

  /// Offers random designs, and keeps those that can be rated. Returns the best merit so far.
  Merit sample() {
    const std::size_t size = problem_->design_size;
    for (std::size_t drawn = 0; places_.size() < 4 * size && drawn < kMostSampled;
         drawn += kSample) {
      const std::size_t rows = std::clamp<std::uint64_t>(run_->left() / 2, 1, kSample);
      std::vector<double> places(rows * size), designs(rows * size);
      random_.uniform(places);
      for (std::size_t i = 0; i < size; ++i) {
        const Range& range = problem_->variables[i].range;
        const double low = to_coordinate(range, range.low), high = to_coordinate(range, range.high);
        for (std::size_t at = i; at < designs.size(); at += size) {
          designs[at] = range.nearest(from_coordinate(range, low + (places[at] * (high - low))));
        }
      }
      const std::vector<Merit>& merits = run_->offer(designs);
      for (std::size_t row = 0; row < rows; ++row) {
        note_sign(merits[row]);
        if (merits[row].violation < kInfinity) {
          places_.insert(places_.end(), &places[row * size], &places[row * size] + size);
        }
      }
    }
    return run_->best();
  }

  /// The sampled design that is furthest from all of `visited`.
  [[nodiscard]] std::vector<double> furthest_from(
      const std::vector<std::vector<double>>& visited) const {
    const std::size_t size = problem_->design_size;
    std::size_t chosen = 0;
    double most = -1;
    for (std::size_t first = 0; first < places_.size(); first += size) {
      double least = kInfinity;
      for (const std::vector<double>& place : visited) {
        double distance = 0;
        for (std::size_t i = 0; i < size; ++i) {
          distance += std::abs(places_[first + i] - place[i]);
        }
        least = std::min(least, distance);
      }
      chosen = least > most ? first : chosen;
      most = std::max(most, least);
    }
    return sampled_design(chosen);
  }

  /// Searches with the held variables at these values.
  void try_combination(Branching& tree, const std::vector<double>& values, bool restarts) {
    Box box = whole_box(*problem_);
    for (std::size_t k = 0; k < held_.size(); ++k) {
      box.low[held_[k]] = box.high[held_[k]] = values[k];
    }
    std::vector<Point> known;
    Descent best;
    std::vector<std::vector<double>> visited;
    const auto open = [&](std::vector<double> design) {
      for (std::size_t i = 0; i < design.size(); ++i) {
        design[i] = std::clamp(design[i], box.low[i], box.high[i]);
      }
      visited.push_back(place_of(design));
      Descent end = tree.open({point_at(*problem_, std::move(design))}, box, known);
      visited.push_back(place_of(end.point));
      if (end.merit < best.merit) {
        best = std::move(end);
      }
    };
    if (tried_.size() > 1) {
      open(run_->outcome.design);
    } else {
      std::for_each(starts_.begin(), starts_.end(), open);
    }
    // For a caller's function, no second opinion will follow.
    const int restarts_in_doubt = problem_->power_laws ? 4 : 8;
    for (int count = 0; restarts && !places_.empty(); ++count) {
      doubtful_ = doubtful_ || known.size() > 1;
      if (count >= (doubtful_ ? restarts_in_doubt : 1)) {
        break;
      }
      open(furthest_from(visited));
    }
    if (restarts && problem_->power_laws && best.merit.violation == 0) {
      for (Point& probe : tree.probes(best, box)) {
        tree.open({.point = std::move(probe), .hessian = best.hessian, .stride = kProbeStride}, box,
                  known);
      }
    }
  }

  [[nodiscard]] std::vector<double> held_values(const Point& point) const {
    std::vector<double> values;
    values.reserve(held_.size());
    for (const std::size_t i : held_) {
      values.push_back(point[i]);
    }
    return values;
  }

  /// The first untried combination that is one step of one variable away from `values`.
  [[nodiscard]] std::optional<std::vector<double>> neighbour_of(std::vector<double> values) const {
    for (std::size_t k = 0; k < held_.size(); ++k) {
      const Range& range = problem_->variables[held_[k]].range;
      const double own = values[k];
      const double below = range.around(std::nextafter(own, range.low)).first;
      const double above = range.around(std::nextafter(own, range.high)).second;
      for (const double beside : {below, above, own}) {
        values[k] = beside;
        if (!tried_.contains(values)) {
          return values;
        }
      }
    }
    return std::nullopt;
  }

  /// The combinations that sampled designs have.
  [[nodiscard]] std::set<std::vector<double>> sampled_combinations() const {
    const std::size_t size = problem_->design_size;
    std::set<std::vector<double>> found;
    for (std::size_t first = 0; first < places_.size(); first += size) {
      found.insert(held_values(point_at(*problem_, sampled_design(first))));
    }
    return found;
  }

  void try_combinations(Branching& tree) {
    double combinations = 1, regimes = 1;
    for (const std::size_t i : held_) {
      combinations *= problem_->variables[i].range.count();
      regimes *= i < problem_->design_size ? 1 : problem_->variables[i].range.count();
    }
    // Each operating point has regimes of its own, and no design has most of their combinations.
    // So those that occur in the sample are tried, and the neighbours of the best.
    std::set<std::vector<double>> sampled;
    if (regimes > kMostRegimes) {
      sampled = sampled_combinations();
      never_convex_ = doubtful_ = true;
    }
    const bool all =
        regimes <= kMostRegimes && (combinations <= kMostCombinations || problem_->power_laws);
    const std::vector<double> first = held_values(point_at(*problem_, starts_.front()));
    std::optional<std::vector<double>> next = first;
    std::set<std::vector<double>> frontier;  // those tried that may have an untried neighbour
    while (next && tree.may_descend()) {
      tried_.insert(*next);
      frontier.insert(*next);
      sampled.erase(*next);
      try_combination(tree, *next, settings_->restarts && (problem_->power_laws || next == first));
      const std::vector<double> best =
          tree.best().point.empty() ? first : held_values(tree.best().point);
      next = sampled.empty() ? neighbour_of(best) : *sampled.begin();
      while (all && !next && !frontier.empty()) {
        next = neighbour_of(*frontier.begin());
        if (!next) {
          frontier.erase(frontier.begin());
        }
      }
    }
  }

  Problem* problem_;
  const Settings* settings_;
  Run* run_;
  RandomStream random_;
  std::vector<std::size_t> held_;
  std::vector<std::vector<double>> starts_;
  /// The sampled designs that can be rated, one after the other, in the unit cube.
  std::vector<double> places_;
  /// Whether a few descents are not to be trusted. It brings more of them, and then a check.
  bool doubtful_ = false;
  bool never_convex_ = problem_->may_have_humps;
  bool positive_ = true;  ///< whether every objective so far was above 0
  std::set<std::vector<double>> tried_;
  Point last_ = settings_->starts.empty() ? whole_box(*problem_).high : settings_->starts.front();
};

}  // namespace

Outcome search(Problem& problem, const Settings& settings, std::size_t most_descents) {
  Run run(problem, settings);
  if (problem.design_size == 0) {
    run.offer_last({});
    return std::move(run.outcome);
  }
  Multistart multistart(problem, settings, run);
  try {
    multistart.search(most_descents);
  } catch (const Stop& stop) {
    run.outcome.stopped_by = stop.reason;
    if (run.outcome.stopped_by != "target" &&
        (run.outcome.stopped_by != "interrupt" ||
         (settings.starts.empty() && run.outcome.history.empty()))) {
      run.offer_last(multistart.last_design());
    }
  }
  return std::move(run.outcome);
}

std::optional<std::vector<double>> shadow_prices(Problem& problem,
                                                 const std::vector<double>& design) {
  const Settings settings;
  Run run(problem, settings);
  run.offer_last(design);
  const Point point = point_at(problem, design);
  Box box = whole_box(problem);
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (problem.variables[i].range.discrete()) {
      box.low[i] = box.high[i] = point[i];
    }
  }
  Scaled scaled(problem, run.best().objective, false);
  auto prices = Sqp(scaled, run).multipliers_at(point, box);
  for (std::size_t k = 0; prices && k < prices->size(); ++k) {
    (*prices)[k] = scaled.shadow_price(k, (*prices)[k]);
  }
  return prices;
}

}  // namespace hxopt::solver
