// Writes a model as text, in the earliest format from 2 on that holds it.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "model/format/model_format.hpp"
#include "model/format/model_text.hpp"

namespace hxopt {
namespace {

/// A space, and the shortest digits that read back as the same double.
std::string exact(double value) {
  std::array<char, 32> digits{' '};
  return {digits.data(), std::to_chars(&digits[1], &digits.back(), value).ptr};
}

std::string exact(const std::vector<double>& values) {
  std::string text;
  for (const double value : values) {
    text += exact(value);
  }
  return text;
}

std::string surface_text(const Surface& surface) {
  std::string text = "surface " + surface.name + "\n";
  for (const auto& [name, size] : kSurfaceSizes) {
    text += name + exact(surface.*size) + "\n";
  }
  text += "continuous" + (surface.continuous ? exact(*surface.continuous ? 1 : 0) : "") + "\n";
  text += "reynolds" + exact(surface.reynolds) + "\n";
  if (const auto& formulas = surface.formulas) {
    return text + "j = " + formulas->j.text() + "\nf = " + formulas->f.text() + "\n";
  }
  return text + "j" + exact(surface.j) + "\nf" + exact(surface.f) + "\n";
}

std::string fluid_text(const std::string& side, const Fluid& fluid) {
  std::string text = "fluid " + side + (fluid.liquid ? " liquid" : " gas") + "\ncoldest" +
                     exact(fluid.coldest) + " " + fluid.why_coldest + "\nhottest" +
                     exact(fluid.hottest) + " " + fluid.why_hottest + "\n";
  for (const auto& [name, table] : kFluidTables) {
    text += name + exact(fluid.*table) + "\n";
  }
  return text + "dense" + exact(fluid.dense ? 1 : 0) + "\nsaturation_slope" +
         exact(fluid.saturation_slope) + "\ncaution " + fluid.caution + "\n";
}

std::string unit_text(const std::string& unit) { return unit.empty() ? " -" : " " + unit; }

std::string range_text(const Range& range) {
  return range.choices.empty() ? " range" + exact(range.low) + exact(range.high)
                               : " choices" + exact(range.choices);
}

int version_for(const Model& model) {
  int version = 2;
  for (const OptionSpec& option : model.exchanger().options) {
    if (model.choice(option.name) != option.allowed.front() || model.is_searched(option.key())) {
      version = std::max(version, option.since_format);
    }
  }
  return version;
}

}  // namespace

std::string model_text(const LimitedModel& source) {
  const Model& model = source.model;
  const Exchanger& exchanger = model.exchanger();
  const int version = version_for(model);
  std::string text =
      "hxopt-model " + std::to_string(version) + "\nexchanger " + exchanger.name + "\n";
  for (const auto& surface : model.surfaces()) {
    text += surface_text(*surface);
  }
  for (const auto& [name, unit] : model.parameters()) {
    text += "parameter " + name + unit_text(unit) + "\n";
  }
  for (const std::string& name : model.points()) {
    text += "point " + name + "\n";
  }
  for (const auto& [name, measure, formula] : model.own_outputs()) {
    text += "output " + name + unit_text(measure.unit) + " " + formula.text() + "\n";
  }
  for (const OptionSpec& option : exchanger.options) {
    if (option.since_format <= version) {
      text += "option " + option.name + " " + model.choice(option.name) + "\n";
    }
  }
  for (const InputSpec& input : exchanger.inputs) {
    const auto value = model.value(input.name);
    if (value && (model.is_set(input.name) || !input.fallback_varies)) {
      text += "input " + input.name + exact(*value) + "\n";
    }
  }
  for (const Limit& limit : source.limits) {
    for (const auto& [side, bound] : {std::pair{"min ", limit.low}, {"max ", limit.high}}) {
      text += std::isinf(bound) ? "" : side + limit.output + exact(bound) + "\n";
    }
  }
  for (const auto& [name, range] : source.variables) {
    text += "search " + name + range_text(range.value_or(Range{})) + "\n";
  }
  if (!source.objective.empty()) {
    text += (source.maximize ? "maximize " : "minimize ") + source.objective + "\n";
  }
  for (const auto& [side, fluid] : model.fluids()) {
    text += fluid_text(side, *fluid);
  }
  return text + "end\n";
}

}  // namespace hxopt
