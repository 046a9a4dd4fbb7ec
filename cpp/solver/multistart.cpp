#include "solver/multistart.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "search/random.hpp"
#include "solver/branching.hpp"
#include "solver/exploration.hpp"
#include "solver/grid_search.hpp"
#include "solver/sample.hpp"

namespace hxopt::solver {
namespace {

/// Whether some output has a minimum that is also its maximum. The feasible region is then a curved
/// surface, which is never convex.
bool has_equality(const Problem& problem) {
  return std::ranges::any_of(problem.constraints, [&](const nlp::Constraint& a) {
    return std::ranges::any_of(problem.constraints, [&](const nlp::Constraint& b) {
      return a.output == b.output && a.bound.value == b.bound.value && a.bound.sign != b.bound.sign;
    });
  });
}

/// The state of one call of `search`. A combination is a list of values for the variables that
/// cannot be relaxed. `is_near_power_law` is true for an exchanger, and false for a caller's own
/// function.
class Multistart {
 public:
  Multistart(Problem& problem, const ProblemTraits& traits, const Settings& settings, Run& run)
      : problem_(&problem),
        traits_(&traits),
        settings_(&settings),
        options_(&settings.options.multistart),
        run_(&run),
        random_{settings.seed},
        sample_(problem),
        nonconvex_(traits.nonconvex || has_equality(problem)),
        may_be_multimodal_(nonconvex_),
        last_point_(settings.starts.empty() ? full_box(problem).high : settings.starts.front()) {
    for (std::size_t i = 0; i < problem.variables.size(); ++i) {
      const auto& [range, relaxable] = problem.variables[i];
      if (range.discrete() && !relaxable) {
        unrelaxable_.push_back(i);
      }
      may_be_multimodal_ = may_be_multimodal_ || range.choices.size() > 1;
    }
  }

  void search() {
    const bool positive = choose_starts();
    nlp::ScaledProblem scaled(*problem_, run_->best().objective, positive);
    Branching tree(scaled, *run_, settings_->options, traits_->max_descents);
    const bool wants_global_check = settings_->restarts && settings_->allow_global_check;
    const bool has_reserve = wants_global_check && traits_->make_prover &&
                             settings_->evaluations >= options_->min_budget_for_reserve;
    const std::uint64_t reserve = has_reserve ? settings_->evaluations / 2 : 0;
    bool check_failed = false;
    try {
      tree.reserve_evaluations(reserve);
      try_combinations(tree);
      tree.finish();
      if (wants_global_check) {
        tree.reserve_evaluations(reserve / options_->final_reserve_divisor);
        check_failed = !global_check(scaled, tree);
      }
    } catch (const nlp::Stop&) {
      last_point_ = tree.latest_point().empty() ? last_point_ : tree.latest_point();
      throw;
    }
    if (run_->outcome.globally_checked) {
      return;
    }
    if (tree.reached_evaluation_reserve()) {
      run_->outcome.stopped_by = "evaluations";
    } else if (tree.reached_descent_cap() || is_unfinished(tree.best().termination)) {
      run_->outcome.stopped_by = tree.reached_descent_cap() ? "branches" : "iterations";
    } else if (check_failed) {
      run_->outcome.stopped_by = "checks";
    }
  }

  /// The allowed design that is nearest to where the search was stopped.
  [[nodiscard]] std::vector<double> last_design() const {
    return nearest_design(*problem_, last_point_);
  }

 private:
  /// Rates the given starts and, if it is needed, a random sample, and sets `starts_`. Returns
  /// whether every objective that could be rated was positive.
  bool choose_starts() {
    std::vector<Merit> merits;
    merits.reserve(settings_->starts.size());
    for (const std::vector<double>& start : settings_->starts) {
      merits.push_back(run_->rate_and_record(start).front());
    }
    if (settings_->starts.empty() || settings_->restarts) {
      std::ranges::copy(sample_.draw(*run_, random_, *options_), std::back_inserter(merits));
    }
    starts_ = settings_->starts;
    if (starts_.empty()) {
      run_->outcome.objective_before_descents = run_->best().objective;
      starts_ = {run_->outcome.design};
    }
    return std::ranges::all_of(merits, [&](const Merit& merit) {
      return merit.violation == kInfinity || problem_->sign * merit.objective > 0;
    });
  }

  /// Looks for a better design by other methods, if the descents may have missed the optimum.
  /// Returns false only if a check against bounds ran and could not rule out a better design.
  bool global_check(const nlp::ScaledProblem& scaled, Branching& tree) {
    if (!problem_->is_near_power_law) {
      return true;  // a caller's own function has already had a population search
    }
    const Options& options = settings_->options;
    bool needed = may_be_multimodal_ || tree.saw_nonconvexity();
    if (std::ranges::all_of(problem_->design_ranges(), &Range::discrete)) {
      // If the grid search finds nothing better, stock sizes and kinks alone need no further check.
      needed = search_grid(*problem_, *traits_, *run_, random_, options.grid_search) || nonconvex_;
    }
    needed = needed || tree.reached_evaluation_reserve() || run_->best().violation > 0;
    if (run_->outcome.globally_checked || tree.reached_descent_cap() || !needed) {
      return true;
    }
    auto prover = traits_->make_prover ? traits_->make_prover() : std::nullopt;
    if (prover) {
      check_against_bounds(*prover, tree);
    } else {
      explore_by_evolution(scaled, *traits_, *run_, random_, tree, options.exploration);
    }
    if (!run_->outcome.globally_checked && run_->best().violation < kInfinity) {
      refine_by_evolution(*problem_, *run_, random_, options.exploration);
    }
    return !prover || run_->outcome.globally_checked;
  }

  /// Runs the spatial branch and bound with `tree` as its local search.
  void check_against_bounds(global::Prover& prover, Branching& tree) {
    const Options& options = settings_->options;
    const auto descend_from = [&](const std::vector<Point>& starts) {
      for (std::size_t i = 0; i < std::min(starts.size(), options.starts_per_check_round); ++i) {
        tree.search_around(starts[i]);
      }
    };
    run_->outcome.globally_checked =
        branch_and_bound(prover, *run_, descend_from, options.check) == global::Verdict::Proved;
  }

  /// Searches within one combination. With `restarts`, it also descends from distant sampled
  /// designs, and from probes along the flat valleys around the best optimum (see nlp/probes.cpp).
  void try_combination(Branching& tree, const std::vector<double>& values, bool restarts) {
    Box box = full_box(*problem_);
    for (std::size_t k = 0; k < unrelaxable_.size(); ++k) {
      box.low[unrelaxable_[k]] = box.high[unrelaxable_[k]] = values[k];
    }
    std::vector<Point> optima;
    nlp::Descent best;
    std::vector<std::vector<double>> visited;
    const auto descend_from = [&](std::vector<double> design) {
      for (std::size_t i = 0; i < design.size(); ++i) {
        design[i] = std::clamp(design[i], box.low[i], box.high[i]);
      }
      visited.push_back(sample_.position_of(design));
      nlp::Descent end =
          tree.start_from({with_derived_integers(*problem_, std::move(design))}, box, optima);
      visited.push_back(sample_.position_of(end.point));
      if (end.merit < best.merit) {
        best = std::move(end);
      }
    };
    if (tried_.size() > 1) {
      descend_from(run_->outcome.design);
    } else {
      std::ranges::for_each(starts_, descend_from);
    }
    const int more_restarts = problem_->is_near_power_law ? options_->restarts_if_multimodal
                                                          : options_->restarts_of_a_function;
    for (int count = 0; restarts && sample_.size() > 0; ++count) {
      may_be_multimodal_ = may_be_multimodal_ || optima.size() > 1;
      if (count >= (may_be_multimodal_ ? more_restarts : options_->restarts)) {
        break;
      }
      descend_from(sample_.furthest_from(visited));
    }
    if (restarts && problem_->is_near_power_law && best.merit.violation == 0) {
      for (Point& probe : tree.probe_starts(best, box)) {
        tree.start_from({.point = std::move(probe),
                         .hessian = best.hessian,
                         .max_step = options_->max_probe_step},
                        box, optima);
      }
    }
  }

  /// Returns the values that a point gives to the variables that cannot be relaxed.
  [[nodiscard]] std::vector<double> combination_of(const Point& point) const {
    std::vector<double> values;
    values.reserve(unrelaxable_.size());
    for (const std::size_t i : unrelaxable_) {
      values.push_back(point[i]);
    }
    return values;
  }

  /// Returns the first untried combination that differs from `values` by one step of one variable.
  [[nodiscard]] std::optional<std::vector<double>> neighbour_of(std::vector<double> values) const {
    for (std::size_t k = 0; k < unrelaxable_.size(); ++k) {
      const Range& range = problem_->variables[unrelaxable_[k]].range;
      const double current = values[k];
      const double below = range.allowed_neighbours(std::nextafter(current, range.low)).first;
      const double above = range.allowed_neighbours(std::nextafter(current, range.high)).second;
      // `current` comes last, so that values[k] is restored for the next variable.
      for (const double neighbour : {below, above, current}) {
        values[k] = neighbour;
        if (!tried_.contains(values)) {
          return values;
        }
      }
    }
    return std::nullopt;
  }

  /// The combinations that sampled designs have.
  [[nodiscard]] std::set<std::vector<double>> sampled_combinations() const {
    std::set<std::vector<double>> found;
    for (std::size_t i = 0; i < sample_.size(); ++i) {
      found.insert(combination_of(with_derived_integers(*problem_, sample_.design(i))));
    }
    return found;
  }

  /// Searches one combination after another, as the comment in multistart.hpp describes.
  void try_combinations(Branching& tree) {
    double combinations = 1, regimes = 1;
    for (const std::size_t i : unrelaxable_) {
      combinations *= problem_->variables[i].range.count();
      regimes *= i < problem_->design_size ? 1 : problem_->variables[i].range.count();
    }
    // Each operating point has regimes of its own, and most combinations of them occur in no
    // design. So try only the combinations in the sample, and the neighbours of the best.
    std::set<std::vector<double>> sampled;
    if (regimes > options_->max_regimes) {
      sampled = sampled_combinations();
      nonconvex_ = may_be_multimodal_ = true;
    }
    const bool try_all =
        regimes <= options_->max_regimes &&
        (combinations <= options_->max_combinations || problem_->is_near_power_law);
    const std::vector<double> first =
        combination_of(with_derived_integers(*problem_, starts_.front()));
    std::optional<std::vector<double>> next = first;
    // Tried combinations that may have untried neighbours.
    std::set<std::vector<double>> frontier;
    while (next && tree.may_descend()) {
      tried_.insert(*next);
      frontier.insert(*next);
      sampled.erase(*next);
      try_combination(tree, *next,
                      settings_->restarts && (problem_->is_near_power_law || next == first));
      const std::vector<double> best =
          tree.best().point.empty() ? first : combination_of(tree.best().point);
      next = sampled.empty() ? neighbour_of(best) : *sampled.begin();
      while (try_all && !next && !frontier.empty()) {
        next = neighbour_of(*frontier.begin());
        if (!next) {
          frontier.erase(frontier.begin());
        }
      }
    }
  }

  Problem* problem_;
  const ProblemTraits* traits_;
  const Settings* settings_;
  const MultistartOptions* options_;
  Run* run_;
  RandomStream random_;
  Sample sample_;
  /// Whether the problem may be nonconvex even with every discrete variable relaxed.
  bool nonconvex_;
  /// Whether there is a sign of several local optima, which brings more restarts and a global
  /// check.
  bool may_be_multimodal_;
  Point last_point_;                      ///< where the search was when it was stopped
  std::vector<std::size_t> unrelaxable_;  ///< the indices of the variables that cannot be relaxed
  std::vector<std::vector<double>> starts_;
  std::set<std::vector<double>> tried_;  ///< the combinations that have been searched
};

}  // namespace

Outcome search(Problem& problem, const ProblemTraits& traits, const Settings& settings) {
  Run run(problem, settings);
  if (problem.design_size == 0) {
    run.rate_and_record_without_stop({});
    return std::move(run.outcome);
  }
  Multistart multistart(problem, traits, settings, run);
  try {
    multistart.search();
  } catch (const nlp::Stop& stop) {
    run.outcome.stopped_by = stop.reason;
    // The point that the search had reached may be the best yet, so rate it. After an interrupt, do
    // so only if there would otherwise be no design.
    if (run.outcome.stopped_by != "target" &&
        (run.outcome.stopped_by != "interrupt" ||
         (settings.starts.empty() && run.outcome.history.empty()))) {
      run.rate_and_record_without_stop(multistart.last_design());
    }
  }
  return std::move(run.outcome);
}

}  // namespace hxopt::solver
