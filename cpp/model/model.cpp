#include "model/model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "util/error.hpp"

namespace hxopt {
namespace {

bool positive(double value) { return Domain::positive().contains(value); }

bool rises(const std::vector<double>& table) {
  const auto stalls = [](double a, double b) { return !positive(b - a); };
  return std::adjacent_find(table.begin(), table.end(), stalls) == table.end();
}

bool is_sound(const Surface& surface) {
  bool sound = !surface.name.empty() && surface.strip_length >= 0 && rises(surface.reynolds);
  for (const double value :
       {surface.fin_thickness, surface.fin_height - (2 * surface.fin_thickness),
        surface.hydraulic_diameter, surface.area_density, 1 - surface.porosity(),
        surface.fin_area_ratio, 1 - surface.fin_area_ratio}) {
    sound = sound && positive(value);
  }
  if (surface.formulas) {
    return sound &&
           (surface.reynolds.empty() || (surface.reynolds.size() == 2 && surface.reynolds[0] > 0));
  }
  for (const auto* table : {&surface.reynolds, &surface.j, &surface.f}) {
    sound = sound && table->size() >= 2 && table->size() == surface.reynolds.size() &&
            std::ranges::all_of(*table, positive);
  }
  return sound;
}

}  // namespace

void Model::set(const std::string& input, double value) {
  const Domain& domain = exchanger_->input(input).domain;
  if (!domain.contains(value)) {
    throw InputError(input + " is " + show(value) + "; it must be " + domain.text);
  }
  if (const OptionSpec* option = exchanger_->option_behind(input)) {
    choose(option->name, option->allowed[static_cast<std::size_t>(value)]);
  } else {
    values_[input] = value;
  }
}

void Model::offer(const std::string& input, const std::vector<double>& places) {
  set(input, places.at(0));
  offered_[input] = places;
}

const std::vector<double>& Model::offered(const std::string& input) const {
  const auto found = offered_.find(input);
  return found != offered_.end() ? found->second : exchanger_->input(input).domain.only;
}

void Model::choose(const std::string& option, const std::string& value) {
  const auto& allowed = exchanger_->option(option).allowed;
  if (std::find(allowed.begin(), allowed.end(), value) == allowed.end()) {
    throw InputError(exchanger_->option(option).key() + " is '" + value +
                     "'; allowed: " + join(allowed));
  }
  choices_[option] = value;
}

void Model::fill(const std::string& side, Fluid fluid) {
  bool sound = exchanger_->has_input(side + ".mass_flow") && positive(fluid.coldest) &&
               positive(fluid.hottest - fluid.coldest);
  for (const auto* table :
       {&fluid.specific_heat, &fluid.density, &fluid.viscosity, &fluid.conductivity}) {
    sound = sound && table->size() >= 2 && table->size() == fluid.density.size() &&
            std::all_of(table->begin(), table->end(), positive);
  }
  for (const auto* table :
       {&fluid.temperature, &fluid.enthalpy, &fluid.sound_speed, &fluid.joule_thomson}) {
    sound = sound && (table->empty() || table->size() == fluid.density.size());
  }
  sound =
      sound && rises(fluid.temperature) && rises(fluid.enthalpy) && fluid.saturation_slope >= 0 &&
      std::all_of(fluid.sound_speed.begin(), fluid.sound_speed.end(), positive) &&
      std::all_of(fluid.joule_thomson.begin(), fluid.joule_thomson.end(),
                  [](double value) { return std::isfinite(value); }) &&
      (fluid.temperature.empty() ||
       (fluid.temperature.front() == fluid.coldest && fluid.temperature.back() == fluid.hottest));
  if (!sound) {
    throw InputError(
        "the fluid of side '" + side +
        "' must be hot's or cold's, with rising temperatures and enthalpies, and tables of "
        "positive numbers that are equally long");
  }
  fluids_[side] = std::make_shared<const Fluid>(std::move(fluid));
}

void Model::add_surfaces(const std::vector<Surface>& surfaces) {
  if (surfaces.empty()) {
    return;
  }
  std::vector<std::string> names;
  for (const Surface& surface : surfaces) {
    if (!is_sound(surface)) {
      throw InputError("the surface '" + surface.name +
                       "' must have a name, a geometry that can exist, rising Reynolds numbers, "
                       "and at least two rows of positive numbers");
    }
    names.push_back(surface.name);
  }
  widen(exchanger_->with_surfaces(names));
  for (const Surface& surface : surfaces) {
    surfaces_.push_back(std::make_shared<const Surface>(surface));
  }
}

const Fluid* Model::fluid(const std::string& side) const {
  const auto found = fluids_.find(side);
  return found != fluids_.end() ? found->second.get() : nullptr;
}

std::optional<double> Model::value(const std::string& input) const {
  if (const OptionSpec* option = exchanger_->option_behind(input)) {
    const auto& allowed = option->allowed;
    return static_cast<double>(std::ranges::find(allowed, choice(option->name)) - allowed.begin());
  }
  const auto found = values_.find(input);
  return found != values_.end() ? found->second : exchanger_->input(input).fallback;
}

const std::string& Model::choice(const std::string& option) const {
  const auto found = choices_.find(option);
  return found != choices_.end() ? found->second : exchanger_->option(option).allowed.front();
}

}  // namespace hxopt
