// Surfaces that are given by their measured j and f against Re, as Kays and London publish them.
//
// Splines interpolate ln j and ln f against ln Re. A flow outside the data is refused.
// Example: j 0.016 at Re 500 and 0.008 at Re 2000 give 0.011314 at Re 1000.
#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "ir/spline.hpp"
#include "physics/exchangers/plate_fin/fins/surface_fin.hpp"

namespace hxopt::plate_fin {
namespace {

std::vector<double> logarithms(std::vector<double> values) {
  std::ranges::transform(values, values.begin(), [](double x) { return std::log(x); });
  return values;
}

/// From `SurfaceFin` come `surfaces`, `which` (the index of the surface that a design uses) and
/// `per_row` (a quantity of that surface).
class MeasuredFin final : public SurfaceFin {
 public:
  MeasuredFin(FinSheet& sheet, std::vector<const SurfaceData*> all, const Real& surface_index)
      : SurfaceFin(sheet, std::move(all), surface_index),
        j_(splines_of(&SurfaceData::j)),
        f_(splines_of(&SurfaceData::f)) {}

  [[nodiscard]] FinFactors correlate(const FinFlow& flow) const override {
    const Real x = log(flow.Re);
    return {.j = exp(interpolate(j_, which, x)), .f = exp(interpolate(f_, which, x))};
  }

  void write_flow_limits(FinSheet& sheet, const RatedFlow& flow) const override {
    const Real first = per_row([](const SurfaceData& x) { return x.reynolds.front(); });
    const Real last = per_row([](const SurfaceData& x) { return x.reynolds.back(); });
    // A stream that does not flow needs no data, so its Re is taken to be in range.
    const Real least = if_below(flow.flowing, 0.5, first, flow.least_Re), &most = flow.most_Re;
    const std::string name = flow.side + "_reynolds";
    const Severity severity = Severity::Refusing;
    // A limit's bounds must be constants. With one surface `first` and `last` are, and `factor()`
    // gives their values. With several, the limits are set on ratios instead.
    if (surfaces.size() == 1) {
      const std::string end = " of surfaces." + surfaces.front()->name;
      sheet.output_with_limit(
          {name + "_least", first.factor(), kInfinity, "the first row" + end, severity}, "", least,
          "least Reynolds number along the flow");
      sheet.output_with_limit(
          {name + "_most", -kInfinity, last.factor(), "the last row" + end, severity}, "", most,
          "greatest Reynolds number along the flow");
    } else {
      const char* reason = "the end of the surface's data";
      sheet.output_with_limit({name + "_over_first", 1, kInfinity, reason, severity}, "",
                              least / first,
                              "least Reynolds number over the first in the surface's data");
      sheet.output_with_limit({name + "_over_last", -kInfinity, 1, reason, severity}, "",
                              most / last,
                              "greatest Reynolds number over the last in the surface's data");
    }
    sheet.limit({flow.side + "_prandtl", 0.5, 15,
                 "j is taken to be that of the measurements, which are usually made in air",
                 Severity::Advisory});
    warn_of_conduction(sheet, flow);
  }

 private:
  [[nodiscard]] std::shared_ptr<const std::vector<Spline>> splines_of(
      std::vector<double> SurfaceData::* factor) const {
    std::vector<Spline> splines;
    splines.reserve(surfaces.size());
    for (const SurfaceData* surface : surfaces) {
      splines.emplace_back(logarithms(surface->reynolds), logarithms(surface->*factor));
    }
    return std::make_shared<const std::vector<Spline>>(std::move(splines));
  }

  std::shared_ptr<const std::vector<Spline>> j_;
  std::shared_ptr<const std::vector<Spline>> f_;
};

}  // namespace

std::unique_ptr<Fin> make_measured_fin(FinSheet& sheet, std::vector<const SurfaceData*> surfaces,
                                       const Real& which) {
  for (const SurfaceData* surface : surfaces) {
    if (!std::ranges::equal(surface->j, surface->f, std::less_equal{})) {
      sheet.exchanger_sheet().caution(
          "in surfaces." + surface->name +
          " j is above f, but it is seldom above half of it. Are they swapped?");
    }
  }
  return std::make_unique<MeasuredFin>(sheet, std::move(surfaces), which);
}

}  // namespace hxopt::plate_fin
