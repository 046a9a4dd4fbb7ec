#include "engine/exchanger.hpp"

#include <algorithm>

#include "engine/named.hpp"

namespace hxopt {

bool Domain::contains(double value) const {
  return value >= low && value <= high &&
         (only.empty() || std::find(only.begin(), only.end(), value) != only.end());
}

const InputSpec& Exchanger::input(const std::string& key) const {
  return find_named(inputs, key, "input");
}

const OptionSpec& Exchanger::option(const std::string& key) const {
  return find_named(options, key, "option");
}

const Exchanger& find_exchanger(const std::string& name) {
  return find_named(exchangers(), name, "exchanger");
}

}  // namespace hxopt
