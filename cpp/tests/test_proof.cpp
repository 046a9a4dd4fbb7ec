// Randomised tests of the parts of a proof: enclosures, tangents, the simplex method, and the
// bounds on curves and splines.
#include <numeric>
#include <vector>

#include "check.hpp"
#include "global/arithmetic/enclosure.hpp"
#include "global/simplex.hpp"
#include "physics/arrangements/counterflow_conduction.hpp"
#include "random.hpp"

namespace {

using namespace hxopt;
using namespace hxopt::global;

std::size_t pick(std::size_t count) { return generator() % count; }

/// Whether some values in [-1, 1] of the error symbols make the form equal `value` at the
/// coordinates `at`.
bool holds(const AffineForms& forms, const AffineForm& form, const std::vector<double>& at,
           double value) {
  long double residual = static_cast<long double>(value) - form.centre,
              allowed = form.rounding_error;
  for (std::size_t i = 0; i < form.size; ++i) {
    const double slope = forms.slopes(form)[i];
    residual -= i < at.size() ? static_cast<long double>(slope) * at[i] : 0;
    allowed += i < at.size() ? 0 : std::abs(slope);
  }
  return form.range().is_entire() || std::abs(residual) <= allowed;
}

/// Builds a random formula, and checks that its enclosures contain the kernels' values at random
/// points. Returns how many of the enclosures were finite.
int check_formula() {
  constexpr std::size_t kVariables = 3, kPoints = 12;
  const std::vector<double> table = {3, -1, 0.5, 2};
  Arithmetic arithmetic;
  arithmetic.forms.reset(kVariables);
  std::vector<Enclosure> bounds;
  std::vector<std::vector<double>> at(kPoints), values(kPoints);
  const double spread = std::pow(10, uniform(-13, 1) * uniform(0, 1));
  for (std::size_t i = 0; i < kVariables; ++i) {
    const bool logs = pick(4) != 0;
    const double low = uniform(-2, 1), high = low + (pick(8) == 0 ? 0 : spread * uniform(0.1, 1));
    const Interval interval = logs ? Interval{std::exp(low), std::exp(high)} : Interval{low, high};
    const Interval axis = logs ? logarithm(interval) : interval;
    bounds.push_back(arithmetic.variable(i, interval, logs));
    for (std::size_t p = 0; p < kPoints; ++p) {
      const double x = std::clamp(interval.low + (interval.width() * uniform(-0.2, 1.2)),
                                  interval.low, interval.high);
      values[p].push_back(x);
      at[p].push_back(
          interval.is_point() ? 0 : 2 * ((logs ? std::log(x) : x) - axis.middle()) / axis.width());
    }
  }
  for (int step = 0; step < 14; ++step) {
    const auto op = static_cast<Op>(1 + pick(Operations::size - 1));  // any but an input
    const std::size_t a = pick(bounds.size()), b = pick(8) == 0 ? a : pick(bounds.size()),
                      c = pick(bounds.size());
    Node node{op, {0, 0, 0}, {pick(4) == 0 ? -1 : uniform(-2, 2), uniform(-2, 2), uniform(0, 1)}};
    if (info_of(op).reads_table) {
      node.k = {0, static_cast<double>(table.size())};
    }
    const Enclosure result = arithmetic.apply(node, bounds[a], bounds[b], bounds[c], table);
    bounds.push_back(result);
    for (auto& row : values) {
      row.push_back(fold(op, {row[a], row[b], row[c]}, node.k, table.data()));
    }
  }
  // No tangent cuts off a point of its curve.
  AffineForms& forms = arithmetic.forms;
  for (const Linearisation& linearisation : forms.linearisations()) {
    if (linearisation.curvature != Curvature::Unknown && !linearisation.y.range().is_entire()) {
      const AffineForm cut = forms.tangent(
          linearisation, uniform(linearisation.domain.low, linearisation.domain.high));
      // Only y depends on the linearisation's own noise symbol, so that symbol can move a point
      // onto the curve without changing x.
      const double slope_in_y =
          forms.slopes(cut)[linearisation.y.size - 1] / linearisation.error_radius;
      for (int trial = 0; trial < 4; ++trial) {
        std::vector<double> point(forms.symbol_count());
        std::generate(point.begin(), point.end(), [] { return uniform(-1, 1); });
        if (const double x = forms.value(linearisation.x, point);
            x >= linearisation.domain.low && x <= linearisation.domain.high) {
          const double to_curve =
              forms.curve_value(linearisation, x) - forms.value(linearisation.y, point);
          CHECK(!(forms.value(cut, point) + (slope_in_y * to_curve) > cut.rounding_error));
        }
      }
    }
  }
  int finite = 0;
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    const auto& [range, log, value_form, value_form_is_primary, source] = bounds[i];
    finite += bounds[i].finite() ? 1 : 0;
    for (std::size_t p = 0; p < kPoints; ++p) {
      const double x = values[p][i];
      CHECK(range.is_entire() || (range.low <= x && x <= range.high));
      CHECK(!log || holds(arithmetic.forms, *log, at[p], std::log(std::abs(x))));
      CHECK(!value_form || holds(arithmetic.forms, *value_form, at[p], x));
    }
  }
  return finite;
}

/// Checks the simplex method on a random programme, by strong duality: the bound from its
/// multipliers must be reached at a feasible point.
void check_programme() {
  constexpr std::size_t kSymbols = 6;
  AffineForms forms;
  forms.reset(kSymbols);
  const auto random_form = [&] {
    AffineForm form{.centre = uniform(-2, 1.5)};
    for (std::size_t i = 0; i < kSymbols; ++i) {
      form = forms.sum(1, form, pick(4) == 0 ? 0 : uniform(-1, 1), forms.coordinate(i, {-1, 1}), 0);
    }
    return form;
  };
  std::vector<AffineForm> limits;
  Simplex simplex;
  simplex.reset(forms);
  // Each solve starts from the last, with another objective and more limits.
  for (int round = 0; round < 3; ++round) {
    const AffineForm objective = random_form();
    simplex.set_objective(objective);
    for (std::size_t more = pick(3); more > 0; --more) {
      limits.push_back(random_form());
      simplex.add_limit(limits.back(), limits.size() - 1);
    }
    const bool feasible = simplex.solve();
    AffineForm lower = feasible ? objective : AffineForm{};
    for (const auto& [label, multiplier] : simplex.multipliers()) {
      CHECK(multiplier > 0);
      lower = forms.sum(1, lower, multiplier, limits[label], 0);
    }
    if (!feasible) {
      CHECK(lower.range().low > 0);
      return;
    }
    for (const AffineForm& limit : limits) {
      CHECK(forms.value(limit, simplex.point()) < 1e-8);
    }
    CHECK(std::abs(lower.range().low - forms.value(objective, simplex.point())) < 1e-8);
  }
}

/// Checks the hint for counterflow with conduction. The function's curvature must be below a third
/// of `max_curvature`, and its rounding noise below `error`.
void check_conduction_curve(int rounds) {
  Graph graph;
  const Real x = Real::column(graph, 0);
  effectiveness::conducting_counterflow_ntu(x, x, 0.5, x);
  GridFunction curve{};
  for (NodeId id = 0; id < static_cast<NodeId>(graph.size()); ++id) {
    const BoundingHint hint = graph.hint_of(id);
    curve = std::holds_alternative<GridFunction>(hint) ? std::get<GridFunction>(hint) : curve;
  }
  for (int round = 0; round < rounds; ++round) {
    const double ratio = std::min(std::pow(10, uniform(-5, 1)), 1.0);
    GridFunction::Arguments at;
    for (std::size_t i = 0; i < 3; ++i) {
      const double low = std::max(curve.low[i], 1e-8);
      at[i] = std::clamp(std::exp(uniform(std::log(low) - 1, std::log(curve.high[i]) + 1)), low,
                         curve.high[i]);
    }
    const std::size_t moved = pick(3);
    const auto second_difference = [&](double step) {
      double sum = 0;
      for (const double direction : {-1, 0, 1}) {
        GridFunction::Arguments shifted = at;
        shifted[moved] = at[moved] * std::exp(direction * step);
        sum += (direction == 0 ? -2 : 1) * std::log(curve.function(shifted, ratio).factor());
      }
      return std::abs(sum);
    };
    CHECK(second_difference(0.02) < 0.02 * 0.02 * curve.max_curvature(ratio) / 3);
    CHECK(second_difference(1e-7) < curve.error);
  }
}

/// Checks that a spline through irregular points stays within the bounds from `Spline::residuals`.
void check_spline() {
  std::vector<double> xs = {uniform(3, 6)}, ys = {uniform(-6, 0)};
  for (std::size_t more = 1 + pick(12); more > 0; --more) {
    xs.push_back(xs.back() + std::pow(10, uniform(-3, 0)));
    ys.push_back(ys.back() + (pick(5) == 0 ? 0 : uniform(-0.5, 0.3)));
  }
  const auto splines = std::make_shared<const std::vector<Spline>>(1, Spline(xs, ys));
  const double low = uniform(xs.front() - 3, xs.back() + 2), slope = uniform(-2, 2);
  const double high = low + std::pow(10, uniform(-6, 1));
  const auto [lowest, highest] = splines->front().residuals(slope, low, high);
  for (int point = 0; point <= 10; ++point) {
    const double x = std::min(low + ((high - low) * point / 10), high);
    const double residual = interpolate(splines, 0, x).factor() - (slope * x);
    CHECK(residual >= lowest && residual <= highest);
  }
}

}  // namespace

int main(int count, char** arguments) {
  const int rounds = count > 1 ? std::stoi(arguments[1]) : 5000;
  long finite = 0;
  for (int round = 0; round < rounds; ++round) {
    finite += check_formula();
    check_programme();
    check_spline();
  }
  check_conduction_curve(rounds);
  CHECK(finite > 12L * rounds);
  return failures == 0 ? 0 : 1;
}
