// This header computes an exchanger's capital and operating cost (Yousefi 2012, Eqs. 19-22). Money
// is in any one currency.
#pragma once

#include <vector>

#include "model/sheet.hpp"
#include "physics/common/measures.hpp"
#include "util/error.hpp"

namespace hxopt {

/// The default economic inputs of a kind of exchanger, in the units in which they are published.
/// One unit costs base_price + area_price (area / m2)^area_exponent.
struct Prices {
  double base_price;
  double area_price;
  double area_exponent;
  double electricity_per_kwh;
  double hours_per_year;
  double pump_efficiency;
};

/// Returns the inputs of the [economics] table, with these defaults.
inline std::vector<InputSpec> economics_inputs(const Prices& defaults) {
  const Domain not_negative = Domain::not_negative();
  constexpr double kHour = 3600;
  const Measure electricity =
      measure::money("1/J", {.high = 1e-5, .likelier_units = {"/kWh", "/MWh"}});
  const Measure running_time("s", {.low = (366 * 24) + 1, .likelier_units = {"h"}});
  Measure area_price = measure::money();
  area_price.area_exponent_key = "economics.area_exponent";
  return {
      {"economics.base_price", measure::money(), not_negative,
       "part of the price that does not depend on size", defaults.base_price},
      {"economics.area_price", area_price, not_negative,
       "factor in price = base_price + area_price (area/m^2)^area_exponent", defaults.area_price},
      {"economics.area_exponent", "", Domain::positive(), "exponent of the area in the price",
       defaults.area_exponent},
      {"economics.electricity_price", electricity, not_negative, "price of electricity",
       defaults.electricity_per_kwh / (1000 * kHour)},
      {"economics.operating_time",
       running_time,
       {0, 366 * 24 * kHour, "from 0 to 8784 h"},
       "running time in a year",
       defaults.hours_per_year * kHour},
      {"economics.pump_efficiency", "", Domain::fraction(), "efficiency of the pumps or fans",
       defaults.pump_efficiency},
      {"economics.interest_rate", "", {0, 1, "from 0 to 1"}, "interest a year, as a fraction", 0.1},
      {"economics.lifetime", "year", Domain::positive(), "years over which the price is paid off",
       10.0},
  };
}

/// Returns the capital recovery factor: the yearly payment that repays 1 over `years` at the
/// interest rate r. It is r / (1 - (1 + r)^-years), or 1 / years at r = 0.
inline Real annuity_factor(const Real& r, const Real& years) {
  // logrel(x) = ln(1 + x) / x and exprel(x) = (e^x - 1) / x, which avoid the 0/0 at r = 0.
  return 1 / (years * logrel(r) * exprel(-years * log1p(r)));
}

/// Warns if the base case and the operating points together run for more than a year. It is easy to
/// overlook that the base case has a running time by default.
inline void check_running_time(Sheet& sheet) {
  const std::string key = "economics.operating_time";
  double hours = 0;
  for (const std::string& point : sheet.points()) {
    hours += sheet.case_value((point + ".").append(key)).value_or(0) / 3600;
  }
  if (hours > 0 && !sheet.at_further_point()) {
    const double base_hours = sheet.case_value(key).value_or(0) / 3600;
    if (base_hours + hours > 366 * 24) {
      sheet.caution("the points run for " + show(hours) + " h and the case itself for " +
                    show(base_hours) + " h, which is more than a year has; shorten " + key);
    }
  }
}

/// Writes the pumping power and the costs. `flow_work` is volume flow times pressure drop, summed
/// over both streams, in W. `area`, in m2, is divided equally among `units`, each priced
/// separately.
inline void write_cost(Sheet& sheet, const Real& area, const Real& units, const Real& flow_work) {
  const auto economics = [&](const char* key) {
    return sheet.input(std::string("economics.") + key);
  };
  const Real power = flow_work / economics("pump_efficiency");
  const Real operating = power * economics("operating_time") * economics("electricity_price");
  const Real by_area = economics("area_price") * pow(area / units, economics("area_exponent"));
  const Real capital = units * (economics("base_price") + by_area);
  const Real annuity = annuity_factor(economics("interest_rate"), economics("lifetime"));

  const Measure money = measure::money(), money_per_year = measure::money("1/year");
  sheet.output("pumping_power", "W", power, "power drawn by the pumps or fans");
  sheet.output("capital_cost", money, capital, "price of the exchanger", Better::Lower,
               Headline::Cost);
  sheet.output("annuity_factor", "1/year", annuity, "share of the price that is paid each year");
  sheet.output("annual_capital_cost", money_per_year, annuity * capital,
               "price spread over the lifetime");
  sheet.output("operating_cost", money_per_year, operating, "cost of electricity", Better::Lower,
               Headline::Cost);
  sheet.output("annual_cost", money_per_year, annuity * capital + operating,
               "annual capital cost plus operating cost");
  sheet.output("discounted_operating_cost", money, operating / annuity,
               "present value of the operating cost");
  sheet.output("total_cost", money, capital + operating / annuity,
               "price plus discounted operating cost");
  check_running_time(sheet);
  // Each further operating point adds its operating cost to these totals, discounted in the last
  // two.
  sheet.sum_over_points("operating_cost", "operating_cost");
  sheet.sum_over_points("annual_cost", "operating_cost");
  sheet.sum_over_points("discounted_operating_cost", "operating_cost", 1 / annuity);
  sheet.sum_over_points("total_cost", "operating_cost", 1 / annuity);
}

}  // namespace hxopt
