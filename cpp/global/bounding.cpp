#include "global/bounding.hpp"

#include "util/dense.hpp"

namespace hxopt::global {
namespace {

constexpr std::size_t kNotATangent = std::numeric_limits<std::size_t>::max();

/// How many times one solve may add violated rows to the tableau and solve again.
constexpr int kMaxRowRounds = 30;
/// A row counts as satisfied if it is exceeded by at most this fraction of its radius.
constexpr double kRowTolerance = 1e-9;
/// A limit counts as inactive if it holds by more than this fraction of its radius.
constexpr double kInactiveMargin = 0.01;
/// A limit that the model violates by more than this gets a nominal multiplier: one that is
/// estimated, and not taken from the LP.
constexpr double kMinViolation = 1e-7;
/// The largest nominal multiplier.
constexpr double kMaxNominalMultiplier = 2;
/// A linearisation that can change the bound by no more than this is ignored.
constexpr double kNegligibleError = 1e-12;
/// An argument counts as outside its linearisation's domain beyond this fraction of the width.
constexpr double kDomainTolerance = 1e-3;
/// A tangent is proposed only if the solution lies beyond the curve by more than this many times
/// the tangent's own tolerance.
constexpr double kMinCutDepth = 1.5;
/// A round of cuts must promise to close this fraction of the gap to the target.
constexpr double kMinGainOverGap = 0.1;
/// A cut is added only if it promises more than this fraction of its round's gain.
constexpr double kMinCutShare = 0.02;

}  // namespace

void Bounding::reset(AffineForms& forms, const std::vector<AffineForm>& limits) {
  forms_ = &forms;
  simplex_.reset(forms);
  rows_.clear();
  pending_rows_.clear();
  for (const AffineForm& limit : limits) {
    add_limit(limit);
  }
  limit_count_ = rows_.size();
}

void Bounding::add_limit(const AffineForm& limit) {
  if (!limit.range().is_entire()) {
    pending_rows_.push_back(rows_.size());
    rows_.push_back({limit, kNotATangent});
  }
}

bool Bounding::solve() {
  for (int round = 0; round < kMaxRowRounds; ++round) {
    if (!simplex_.solve()) {
      return false;
    }
    const auto holds = [&](std::size_t label) {
      const AffineForm& form = rows_[label].form;
      return forms_->value(form, point()) <= form.rounding_error + (kRowTolerance * form.radius);
    };
    const auto first_violated = std::partition(pending_rows_.begin(), pending_rows_.end(), holds);
    if (first_violated == pending_rows_.end()) {
      break;
    }
    std::for_each(first_violated, pending_rows_.end(),
                  [&](std::size_t label) { simplex_.add_limit(rows_[label].form, label); });
    pending_rows_.erase(first_violated, pending_rows_.end());
  }
  return true;
}

void Bounding::form_lagrangian(const AffineForm& objective) {
  lagrangian_ = objective;
  tangent_multipliers_.assign(forms_->linearisations().size(), 0);
  for (const auto& [label, multiplier] : simplex_.multipliers()) {
    lagrangian_ = forms_->sum(1, lagrangian_, multiplier, rows_[label].form, 0);
    if (rows_[label].linearisation != kNotATangent) {
      tangent_multipliers_[rows_[label].linearisation] += multiplier;
    }
  }
  const auto slopes = forms_->slopes(lagrangian_);
  sensitivities_.assign(slopes.begin(), slopes.end());
  sensitivities_.resize(forms_->symbol_count());
}

void Bounding::adjust_for_true_violations(double gap) {
  // The LP's solution without the linearisation errors. A label is an index into `rows_`.
  const std::vector<double> exact = forms_->project_onto_curves(point());
  std::vector<double> multipliers(limit_count_);
  for (const auto& [label, multiplier] : simplex_.multipliers()) {
    const auto& [limit, linearisation] = rows_[label];
    if (linearisation == kNotATangent &&
        forms_->value(limit, exact) < -kInactiveMargin * limit.radius) {
      add_scaled(sensitivities_.data(), -multiplier, forms_->slopes(limit).data(), limit.size);
    } else if (label < limit_count_) {
      multipliers[label] = multiplier;
    }
  }
  for (std::size_t label = 0; label < limit_count_; ++label) {
    const AffineForm& limit = rows_[label].form;
    if (const double violation = forms_->value(limit, exact) - limit.rounding_error;
        violation > kMinViolation) {
      // Scale the multiplier down if part of the errors only uses up the limit's slack in the LP.
      const double share =
          violation / std::max(violation - forms_->value(limit, point()), violation);
      const double nominal = share * std::min(kMaxNominalMultiplier, gap / violation);
      add_scaled(sensitivities_.data(), std::max(nominal - multipliers[label], 0.0),
                 forms_->slopes(limit).data(), limit.size);
    }
  }
}

void Bounding::assess_linearisation(std::size_t k, double slope) {
  const Linearisation& linearisation = forms_->linearisations()[k];
  if (linearisation.curvature == Curvature::Unknown) {
    errors_[k] = {std::abs(slope), 2 * std::abs(slope)};
    return;
  }
  // The sensitivity of the bound to y.
  const double sensitivity =
      tangent_multipliers_[k] + (std::abs(slope) / linearisation.error_radius);
  if (!(sensitivity * linearisation.error_radius > kNegligibleError)) {
    return;
  }
  const Interval& domain = linearisation.domain;
  const double x = forms_->value(linearisation.x, point()),
               inside = std::clamp(x, domain.low, domain.high);
  if (std::abs(x - inside) > (kDomainTolerance * domain.width()) + linearisation.x.rounding_error) {
    const double rise = std::abs(forms_->curve_value(linearisation, domain.high) -
                                 forms_->curve_value(linearisation, domain.low));
    const double gain =
        sensitivity * (linearisation.error_radius + rise) * std::abs(x - inside) / domain.width();
    cuts_.push_back({k, x, /*outside_domain=*/true, gain});
    errors_[k] = {0, 2 * std::abs(slope)};
    return;
  }
  const double sign = linearisation.curvature == Curvature::Convex ? 1 : -1;
  // The distance of the solution from the curve, which is positive on the side of the tangents.
  const double beyond =
      sign * (forms_->curve_value(linearisation, inside) - forms_->value(linearisation.y, point()));
  // If the objective pushes y towards the chord, no cut can help.
  if (sign * slope < 0 && tangent_multipliers_[k] == 0) {
    errors_[k] = {sensitivity * std::abs(beyond), 2 * std::abs(slope)};
    return;
  }
  errors_[k] = {sensitivity * linearisation.tolerance, sensitivity * linearisation.tolerance};
  if (const double gain = sensitivity * (beyond - (kMinCutDepth * linearisation.tolerance));
      gain > 0) {
    cuts_.push_back({k, x, /*outside_domain=*/false, gain});
  }
}

double Bounding::find_cuts() {
  const std::size_t count = forms_->linearisations().size(), first = forms_->symbol_count() - count;
  errors_.assign(count, {});
  cuts_.clear();
  for (std::size_t k = 0; k < count; ++k) {
    assess_linearisation(k, sensitivities_[first + k]);
  }
  double expected_gain = 0;
  for (const Cut& cut : cuts_) {
    expected_gain += cut.gain;
  }
  return expected_gain;
}

void Bounding::add_cuts(double min_gain) {
  simplex_.drop_slack_limits(pending_rows_);
  for (const auto& [k, at, outside_domain, gain] : cuts_) {
    const Linearisation& linearisation = forms_->linearisations()[k];
    if (!(gain > min_gain)) {
      continue;
    }
    if (outside_domain) {
      const double direction = at > linearisation.domain.high ? 1 : -1,
                   end = direction > 0 ? linearisation.domain.high : linearisation.domain.low;
      rows_.push_back(
          {forms_->sum(direction, linearisation.x, 0, {}, -direction * end), kNotATangent});
    } else {
      rows_.push_back({forms_->tangent(linearisation, at), k});
    }
    simplex_.add_limit(rows_.back().form, rows_.size() - 1);
  }
}

double Bounding::minimise(const AffineForm& objective, const Effort& effort) {
  simplex_.set_objective(objective);
  double bound = -kInfinity;
  for (int round = 0;; ++round) {
    const bool feasible = solve();
    form_lagrangian(feasible ? objective : AffineForm{});
    const double lagrangian_bound = lagrangian_.range().low;
    if (!feasible) {
      // The multipliers prove infeasibility only if their sum of the limits is above 0 throughout.
      // Rounding can spoil that, and the bound so far is then returned.
      lagrangian_ = objective;
      errors_.assign(forms_->linearisations().size(), {});
      return lagrangian_bound > 0 ? kInfinity : bound;
    }
    bound = std::fmax(bound, lagrangian_bound);
    const double gap = effort.target - bound;
    if (effort.adjust_sensitivities) {
      adjust_for_true_violations(gap);
    }
    // Cuts that cannot close the gap are not refined for long: the box will be split anyway.
    const double min_gain = std::max(effort.min_gain, gap < kInfinity ? kMinGainOverGap * gap : 0);
    const double expected_gain = find_cuts();
    if (gap <= 0 || round == effort.max_rounds || !(expected_gain > min_gain)) {
      return bound;
    }
    add_cuts(kMinCutShare * expected_gain);
  }
}

}  // namespace hxopt::global
