#include "global/bounding.hpp"

#include "util/dense.hpp"

namespace hxopt::global {
namespace {

constexpr std::size_t kNotATangent = std::numeric_limits<std::size_t>::max();

}  // namespace

void Bounding::reset(AffineForms& forms, const std::vector<AffineForm>& limits) {
  forms_ = &forms;
  simplex_.reset(forms);
  rows_.clear();
  waiting_.clear();
  for (const AffineForm& limit : limits) {
    add_limit(limit);
  }
  limits_ = rows_.size();
}

void Bounding::add_limit(const AffineForm& limit) {
  if (!limit.range().unknown()) {
    waiting_.push_back(rows_.size());
    rows_.push_back({limit, kNotATangent});
  }
}

/// A row enters the tableau only once a solution breaks it, which keeps the tableau small.
bool Bounding::solve() {
  for (int round = 0; round < 30; ++round) {
    if (!simplex_.solve()) {
      return false;
    }
    const auto holds = [&](std::size_t label) {
      const AffineForm& form = rows_[label].form;
      return forms_->value(form, point()) <= form.slack + (1e-9 * form.radius);
    };
    const auto broken = std::partition(waiting_.begin(), waiting_.end(), holds);
    if (broken == waiting_.end()) {
      break;
    }
    std::for_each(broken, waiting_.end(),
                  [&](std::size_t label) { simplex_.add_limit(rows_[label].form, label); });
    waiting_.erase(broken, waiting_.end());
  }
  return true;
}

/// Lagrangian relaxation. At a feasible design each limit is at most 0, and no weight is negative.
void Bounding::weigh(const AffineForm& objective) {
  lagrangian_ = objective;
  weights_.assign(forms_->linearisations().size(), 0);
  for (const auto& [label, weight] : simplex_.weights()) {
    lagrangian_ = forms_->sum(1, lagrangian_, weight, rows_[label].form, 0);
    if (rows_[label].bend != kNotATangent) {
      weights_[rows_[label].bend] += weight;
    }
  }
  const auto slopes = forms_->slopes(lagrangian_);
  leaning_.assign(slopes.begin(), slopes.end());
  leaning_.resize(forms_->unknowns());
}

/// The weights are those of the relaxation, and can hide the errors that matter. So they are
/// corrected by what holds at the solution's design, once every error is taken out. A limit with
/// room to spare there loses its weight, and one that is broken gets at least a nominal weight.
void Bounding::weigh_broken_limits(double gap) {
  constexpr double kMostNominal = 2;
  const std::vector<double> exact = forms_->without_errors(point());
  std::vector<double> own(limits_);
  for (const auto& [label, weight] : simplex_.weights()) {
    const auto& [limit, bend] = rows_[label];
    if (bend == kNotATangent && forms_->value(limit, exact) < -0.01 * limit.radius) {
      add_scaled(leaning_.data(), -weight, forms_->slopes(limit).data(), limit.size);
    } else if (label < limits_) {
      own[label] = weight;
    }
  }
  for (std::size_t label = 0; label < limits_; ++label) {
    const AffineForm& limit = rows_[label].form;
    if (const double broken = forms_->value(limit, exact) - limit.slack; broken > 1e-7) {
      // Part of the errors only uses up the room that the limit has in the relaxation.
      const double share = broken / std::max(broken - forms_->value(limit, point()), broken);
      const double nominal = share * std::min(kMostNominal, gap / broken);
      add_scaled(leaning_.data(), std::max(nominal - own[label], 0.0), forms_->slopes(limit).data(),
                 limit.size);
    }
  }
}

/// Finds what bend k costs the bound, and a cut if one would help. `slope` is the bound's, in the
/// bend's unknown.
void Bounding::assess(std::size_t k, double slope) {
  const Linearisation& bend = forms_->linearisations()[k];
  if (bend.shape == Curvature::Unknown) {
    looseness_[k] = {std::abs(slope), 2 * std::abs(slope)};
    return;
  }
  const double weight = weights_[k] + (std::abs(slope) / bend.half_band);
  if (!(weight * bend.half_band > 1e-12)) {
    return;
  }
  const Interval& over = bend.over;
  const double x = forms_->value(bend.x, point()), inside = std::clamp(x, over.low, over.high);
  if (std::abs(x - inside) > (1e-3 * over.width()) + bend.x.slack) {
    const double rise = std::abs(forms_->height(bend, over.high) - forms_->height(bend, over.low));
    const double gain = weight * (bend.half_band + rise) * std::abs(x - inside) / over.width();
    cuts_.push_back({k, x, true, gain});
    looseness_[k] = {0, 2 * std::abs(slope)};
    return;
  }
  const double sign = bend.shape == Curvature::Convex ? 1 : -1;
  const double beyond = sign * (forms_->height(bend, inside) - forms_->value(bend.y, point()));
  if (sign * slope < 0 && weights_[k] == 0) {  // the bound leans on the chord
    looseness_[k] = {weight * std::abs(beyond), 2 * std::abs(slope)};
    return;
  }
  looseness_[k] = {weight * bend.tolerance, weight * bend.tolerance};
  if (const double gain = weight * (beyond - (1.5 * bend.tolerance)); gain > 0) {
    cuts_.push_back({k, x, false, gain});
  }
}

/// Fills `cuts_` and `looseness_`. Returns what the cuts promise to gain.
double Bounding::find_cuts() {
  const std::size_t count = forms_->linearisations().size(), first = forms_->unknowns() - count;
  looseness_.assign(count, {});
  cuts_.clear();
  for (std::size_t k = 0; k < count; ++k) {
    assess(k, leaning_[first + k]);
  }
  double promised = 0;
  for (const Cut& cut : cuts_) {
    promised += cut.gain;
  }
  return promised;
}

void Bounding::add_cuts(double least_gain) {
  simplex_.drop_slack_limits(waiting_);
  for (const auto& [k, at, outside, gain] : cuts_) {
    const Linearisation& bend = forms_->linearisations()[k];
    if (!(gain > least_gain)) {
      continue;
    }
    if (outside) {
      const double side = at > bend.over.high ? 1 : -1,
                   end = side > 0 ? bend.over.high : bend.over.low;
      rows_.push_back({forms_->sum(side, bend.x, 0, {}, -side * end), kNotATangent});
    } else {
      rows_.push_back({forms_->tangent(bend, at), k});
    }
    simplex_.add_limit(rows_.back().form, rows_.size() - 1);
  }
}

double Bounding::minimise(const AffineForm& objective, const Effort& effort) {
  simplex_.set_objective(objective);
  double bound = -kInfinity;
  for (int round = 0;; ++round) {
    const bool feasible = solve();
    weigh(feasible ? objective : AffineForm{});
    const double least = lagrangian_.range().low;
    if (!feasible) {  // if the certificate fails, it is so by no more than rounding
      lagrangian_ = objective;
      looseness_.assign(forms_->linearisations().size(), {});
      return least > 0 ? kInfinity : bound;
    }
    bound = std::fmax(bound, least);
    const double gap = effort.enough - bound;
    if (effort.thorough) {
      weigh_broken_limits(gap);
    }
    // Cuts that cannot close the gap are not refined for long: the box will be split anyway.
    const double worthwhile = std::max(effort.worthwhile, gap < kInfinity ? 0.1 * gap : 0);
    const double promised = find_cuts();
    if (gap <= 0 || round == effort.rounds || !(promised > worthwhile)) {
      return bound;
    }
    add_cuts(0.02 * promised);
  }
}

}  // namespace hxopt::global
