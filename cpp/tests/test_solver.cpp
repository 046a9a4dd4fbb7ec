// Tests the QP solver on random programmes, against the Karush-Kuhn-Tucker conditions, and the
// default solver on problems with known answers.
#include <vector>

#include "check.hpp"
#include "nlp/function.hpp"
#include "nlp/quadratic.hpp"
#include "nlp/sensitivity.hpp"
#include "random.hpp"
#include "solver/multistart.hpp"
#include "util/dense.hpp"

namespace {

using namespace hxopt;
using namespace hxopt::nlp;
using namespace hxopt::solver;

/// Fills in a random programme with n variables, m constraints and a positive definite Hessian.
void fill_at_random(QuadraticProgramme& qp, std::size_t n, std::size_t m) {
  std::vector<double> root(n * n);
  for (auto* values : {&root, &qp.gradient, &qp.normals, &qp.margins}) {
    std::generate(values->begin(), values->end(), [] { return uniform(-1, 1); });
  }
  for (std::size_t i = 0; i < n * n; ++i) {
    qp.hessian[i] = dot(&root[i / n * n], &root[i % n * n], n) + (i % (n + 1) == 0 ? 1e-3 : 0);
  }
  for (std::size_t i = 0; i < n; ++i) {
    qp.low[i] = -std::max(uniform(-0.5, 2), 0.0);
    qp.high[i] = std::max(uniform(-0.5, 2), 0.0);
  }
  for (std::size_t k = 0; k < m; ++k) {
    qp.penalties[k] = std::pow(10, uniform(-1, 4));
    if (k > 0 && uniform(0, 1) < 0.2) {  // with the previous constraint, this makes an equality
      qp.margins[k] = -qp.margins[k - 1];
      for (std::size_t i = 0; i < n; ++i) {
        qp.normals[(k * n) + i] = -qp.normals[((k - 1) * n) + i];
      }
    }
  }
}

void check_programme() {
  const std::size_t n = 1 + (generator() % 9), m = generator() % 14;
  QuadraticProgramme qp;
  qp.reset(n, m);
  for (int round = 0; round < 2; ++round) {  // the second starts from the first's active set
    fill_at_random(qp, n, m);
    CHECK(qp.solve());
    std::vector<double> slope = qp.gradient;
    for (std::size_t i = 0; i < n; ++i) {
      slope[i] += dot(&qp.hessian[i * n], qp.step.data(), n);
    }
    for (std::size_t k = 0; k < m; ++k) {
      const double slack = qp.margins[k] + dot(&qp.normals[k * n], qp.step.data(), n);
      const double multiplier = qp.multipliers[k];
      CHECK(multiplier > -1e-9 && multiplier < qp.penalties[k] + 1e-9);
      CHECK(slack < 1e-9 || multiplier == 0);
      CHECK(slack > -1e-9 || multiplier == qp.penalties[k]);
      add_scaled(slope.data(), -multiplier, &qp.normals[k * n], n);
    }
    for (std::size_t i = 0; i < n; ++i) {
      CHECK(qp.step[i] > qp.low[i] - 1e-9 && qp.step[i] < qp.high[i] + 1e-9);
      CHECK(slope[i] < 1e-6 || qp.step[i] < qp.low[i] + 1e-9);
      CHECK(slope[i] > -1e-6 || qp.step[i] > qp.high[i] - 1e-9);
    }
  }
}

/// Minimises x + n subject to x n >= 10, for a whole n. The optimum is 19 / 3, at n = 3.
FunctionProblem rectangle() {
  const auto function = [](const double* designs, std::size_t rows, double* outputs) {
    for (std::size_t i = 0; i < rows; ++i) {
      outputs[i] = designs[2 * i] + designs[(2 * i) + 1];
      outputs[rows + i] = 1 - (designs[2 * i] * designs[(2 * i) + 1] / 10);
    }
  };
  return {
      function, {{0.1, 20}, {1, 500, /*whole=*/true}}, /*constraint_count=*/1, /*maximize=*/false};
}

void test_search(bool relaxable) {
  FunctionProblem problem = rectangle();
  problem.variables[1].relaxable = relaxable;
  const Outcome found = search(problem, {}, {});
  CHECK(found.stopped_by == "converged");
  CHECK(near(found.history.back().merit.objective, 19.0 / 3, 1e-9));
  CHECK(search(problem, {.max_descents = 1}, {}).stopped_by == "branches");

  const auto [residual, shadow_prices] = optimality_of(problem, found.design);
  CHECK(shadow_prices && near(shadow_prices->front(), -10.0 / 3, 1e-5));
  CHECK(residual && *residual < 1e-7);
  const Optimality elsewhere = optimality_of(problem, {5, 3});
  CHECK(!elsewhere.multipliers && elsewhere.kkt_residual > 0.1);
}

void test_a_descent_that_is_cut_short_says_so() {
  FunctionProblem problem = rectangle();
  Settings settings;
  settings.options.sqp.base_iterations = 1;
  settings.options.sqp.iterations_per_variable = 0;
  std::vector<IterationSummary> log;
  settings.log = [&](const IterationSummary& summary) { log.push_back(summary); };
  CHECK(search(problem, {}, settings).stopped_by == "iterations");
  CHECK(log.size() > 1 && log[0].termination == Termination::Running && log[0].kkt_residual > 0);
  CHECK(log.at(1).termination == Termination::IterationLimit && log.at(1).descent == 1);
}

}  // namespace

int main() {
  for (int round = 0; round < 3000; ++round) {
    check_programme();
  }
  test_search(/*relaxable=*/false);
  test_search(/*relaxable=*/true);
  test_a_descent_that_is_cut_short_says_so();
  return failures == 0 ? 0 : 1;
}
