#include "model/exchanger.hpp"

#include <algorithm>
#include <utility>

#include "util/error.hpp"
#include "util/named.hpp"

namespace hxopt {

Exchanger with_option_inputs(Exchanger exchanger) {
  exchanger.option_inputs.clear();
  for (const OptionSpec& option : exchanger.options) {
    if (option.key() == option.name) {
      continue;  // the option is not in [model]
    }
    Domain indices{0, static_cast<double>(option.allowed.size() - 1), /*text=*/"", /*whole=*/true};
    for (const std::string& value : option.allowed) {
      indices.text += (indices.allowed_values.empty() ? "" : ", ") +
                      std::to_string(indices.allowed_values.size()) + " for " + value;
      indices.allowed_values.push_back(static_cast<double>(indices.allowed_values.size()));
    }
    exchanger.option_inputs.push_back({.name = option.key(),
                                       .measure = "",
                                       .domain = indices,
                                       .meaning = option.meaning,
                                       .since_format = std::max(option.since_format, 2)});
  }
  return exchanger;
}

double OptionSpec::index_of(const std::string& value) const {
  const auto found = std::ranges::find(allowed, value);
  if (found == allowed.end()) {
    throw InputError(key() + " is '" + value + "'; allowed: " + join(allowed));
  }
  return static_cast<double>(found - allowed.begin());
}

bool Domain::contains(double value) const {
  return value >= low && value <= high &&
         (allowed_values.empty() ||
          std::find(allowed_values.begin(), allowed_values.end(), value) != allowed_values.end());
}

bool Exchanger::has_input(const std::string& key) const {
  return std::ranges::find(inputs, key, &InputSpec::name) != inputs.end();
}

const InputSpec& Exchanger::input(const std::string& key) const {
  return find_named(option_for_input(key) != nullptr ? option_inputs : inputs, key, "input");
}

const OptionSpec* Exchanger::option_for_input(const std::string& input) const {
  if (!input.starts_with("model.")) {
    return nullptr;
  }
  const auto found = std::ranges::find(options, input, &OptionSpec::key);
  return found != options.end() ? &*found : nullptr;
}

const OptionSpec& Exchanger::option(const std::string& key) const {
  return find_named(options, key, "option");
}

Exchanger Exchanger::with_surfaces(const std::vector<std::string>& names) const {
  if (std::ranges::none_of(options,
                           [](const OptionSpec& x) { return x.surfaces_start.has_value(); })) {
    throw InputError("surfaces are given, but " + name + " has no use for them; remove them");
  }
  Exchanger extended = *this;
  for (OptionSpec& option : extended.options) {
    if (!option.surfaces_start) {
      continue;
    }
    std::vector<std::string>& allowed = option.allowed;
    const auto start = allowed.begin() + static_cast<std::ptrdiff_t>(*option.surfaces_start);
    std::vector<std::string> later_built_ins(start, allowed.end());
    allowed.erase(start, allowed.end());
    for (const std::string& surface : names) {
      if (std::ranges::count(allowed, surface) > 0) {
        throw InputError("a surface is named '" + surface + "', which " + option.key() +
                         " has already; give it another name");
      }
      allowed.push_back(surface);
      // The case may predate a built-in value of the same name, so its surface takes precedence.
      std::erase(later_built_ins, surface);
    }
    allowed.insert(allowed.end(), later_built_ins.begin(), later_built_ins.end());
  }
  return with_option_inputs(std::move(extended));
}

}  // namespace hxopt
