#include "model/exchanger.hpp"

#include <algorithm>
#include <utility>

#include "util/error.hpp"
#include "util/named.hpp"

namespace hxopt {
namespace {

Exchanger with_option_inputs(Exchanger exchanger) {
  exchanger.option_inputs.clear();
  for (const OptionSpec& option : exchanger.options) {
    if (option.key() == option.name) {
      continue;
    }
    Domain places{0, static_cast<double>(option.allowed.size() - 1), "", true};
    for (const std::string& value : option.allowed) {
      places.text +=
          (places.only.empty() ? "" : ", ") + std::to_string(places.only.size()) + " for " + value;
      places.only.push_back(static_cast<double>(places.only.size()));
    }
    exchanger.option_inputs.push_back({.name = option.key(),
                                       .measure = "",
                                       .domain = places,
                                       .meaning = option.meaning,
                                       .since_format = std::max(option.since_format, 2)});
  }
  return exchanger;
}

std::deque<Exchanger>& registered() {
  static std::deque<Exchanger> all = [] {
    std::deque<Exchanger> built_in;
    for (const Exchanger& exchanger : built_in_exchangers()) {
      built_in.push_back(with_option_inputs(exchanger));
    }
    return built_in;
  }();
  return all;
}

}  // namespace

bool Domain::contains(double value) const {
  return value >= low && value <= high &&
         (only.empty() || std::find(only.begin(), only.end(), value) != only.end());
}

bool Exchanger::has_input(const std::string& key) const {
  return std::ranges::find(inputs, key, &InputSpec::name) != inputs.end();
}

const InputSpec& Exchanger::input(const std::string& key) const {
  return find_named(option_behind(key) != nullptr ? option_inputs : inputs, key, "input");
}

const OptionSpec* Exchanger::option_behind(const std::string& input) const {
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
  if (std::ranges::none_of(options, &OptionSpec::takes_surfaces)) {
    throw InputError("surfaces are given, but " + name + " has no use for them; remove them");
  }
  Exchanger wider = *this;
  for (OptionSpec& option : wider.options) {
    for (std::size_t i = 0; option.takes_surfaces && i < names.size(); ++i) {
      if (std::ranges::count(option.allowed, names[i]) > 0) {
        throw InputError("a surface is named '" + names[i] + "', which " + option.key() +
                         " has already; give it another name");
      }
      option.allowed.push_back(names[i]);
    }
  }
  return with_option_inputs(std::move(wider));
}

const std::deque<Exchanger>& exchangers() { return registered(); }

void add_exchanger(Exchanger exchanger) {
  registered().push_back(with_option_inputs(std::move(exchanger)));
}

const Exchanger& find_exchanger(const std::string& name) {
  return find_named(exchangers(), name, "exchanger");
}

}  // namespace hxopt
