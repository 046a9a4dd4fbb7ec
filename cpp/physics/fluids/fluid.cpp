#include "physics/fluids/fluid.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "physics/common/table_checks.hpp"
#include "util/error.hpp"

namespace hxopt {
namespace {

/// The tables, in the order of their lines in an exported model. Version 1 has only the first four.
constexpr std::pair<const char*, std::vector<double> Fluid::*> kFluidTables[] = {
    {"specific_heat", &Fluid::specific_heat}, {"density", &Fluid::density},
    {"viscosity", &Fluid::viscosity},         {"conductivity", &Fluid::conductivity},
    {"temperature", &Fluid::temperature},     {"enthalpy", &Fluid::enthalpy},
    {"sound_speed", &Fluid::sound_speed},     {"joule_thomson", &Fluid::joule_thomson}};

bool is_valid(const Fluid& fluid) {
  const std::size_t size = fluid.density.size();
  bool valid = size >= 2 && all_positive({fluid.coldest, fluid.hottest - fluid.coldest});
  for (const auto* table :
       {&fluid.specific_heat, &fluid.density, &fluid.viscosity, &fluid.conductivity}) {
    valid = valid && table->size() == size && all_positive(*table);
  }
  for (const auto* table :
       {&fluid.temperature, &fluid.enthalpy, &fluid.sound_speed, &fluid.joule_thomson}) {
    valid = valid && (table->empty() || table->size() == size);
  }
  const std::vector<double>& T = fluid.temperature;
  return valid && is_increasing(T) && is_increasing(fluid.enthalpy) &&
         fluid.saturation_slope >= 0 && all_positive(fluid.sound_speed) &&
         std::ranges::all_of(fluid.joule_thomson, [](double x) { return std::isfinite(x); }) &&
         (T.empty() || (T.front() == fluid.coldest && T.back() == fluid.hottest));
}

void read_fluid(LineReader& lines, Model& model) {
  const std::string side = lines.word();
  if (model.stream_data().contains(side)) {
    throw InputError("fluid " + quoted_word(side) + " is given twice; give it once");
  }
  const std::string phase = lines.word();
  if (phase != "liquid" && phase != "gas") {
    throw InputError("the phase is " + quoted_word(phase) + "; allowed: liquid, gas");
  }
  Fluid fluid;
  fluid.liquid = phase == "liquid";
  fluid.coldest = lines.expect("coldest").number();
  fluid.why_coldest = lines.rest_of_line();
  fluid.hottest = lines.expect("hottest").number();
  fluid.why_hottest = lines.rest_of_line();
  for (const auto& [name, table] :
       std::span(kFluidTables, lines.version == 1 ? 4 : std::size(kFluidTables))) {
    fluid.*table = lines.expect(name).numbers();
  }
  if (lines.version > 1) {
    // The format's keyword for `near_critical` is "dense".
    fluid.near_critical = lines.expect("dense").number() != 0;
    fluid.saturation_slope = lines.expect("saturation_slope").number();
    fluid.caution = lines.expect("caution").rest_of_line();
  }
  set_fluid(model, side, std::move(fluid));
}

}  // namespace

std::string Fluid::text(const std::string& side) const {
  std::string lines = "fluid " + side + (liquid ? " liquid\n" : " gas\n");
  lines += "coldest " + exact_digits(coldest) + " " + why_coldest + "\n";
  lines += "hottest " + exact_digits(hottest) + " " + why_hottest + "\n";
  for (const auto& [name, table] : kFluidTables) {
    lines += line_of(name, this->*table);
  }
  return lines + line_of("dense", {near_critical ? 1.0 : 0.0}) +
         line_of("saturation_slope", {saturation_slope}) + "caution " + caution + "\n";
}

void set_fluid(Model& model, const std::string& side, Fluid fluid) {
  if (!model.exchanger().has_input(side + ".mass_flow") || !is_valid(fluid)) {
    throw InputError(
        "the fluid of side '" + side +
        "' must be hot's or cold's, with rising temperatures and enthalpies, and tables of "
        "positive numbers that are equally long");
  }
  model.set_stream_data(side, std::make_shared<const Fluid>(std::move(fluid)));
}

DatasetFormat fluid_format() { return {.keyword = "fluid", .read = read_fluid}; }

}  // namespace hxopt
