#include "model/derivative_output.hpp"

#include <string_view>

namespace hxopt {

std::optional<DerivativeName> split_derivative(const std::string& name) {
  constexpr std::string_view kStart = "d(", kMiddle = ")/d(";
  const std::size_t middle = name.find(kMiddle), input = middle + kMiddle.size();
  if (!name.starts_with(kStart) || middle == std::string::npos || !name.ends_with(')')) {
    return std::nullopt;
  }
  return DerivativeName{name.substr(kStart.size(), middle - kStart.size()),
                        name.substr(input, name.size() - 1 - input)};
}

std::string derivative_unit(const std::string& output, const std::string& input) {
  // "delta_degC" is the unit of a temperature difference. Within a compound unit it is "K".
  const auto in_kelvin = [](const std::string& unit) { return unit == "delta_degC" ? "K" : unit; };
  const std::string numerator = in_kelvin(output), denominator = in_kelvin(input);
  if (denominator.empty()) {
    return numerator == "K" ? "delta_degC" : numerator;  // a temperature difference
  }
  if (numerator == denominator) {
    return "";
  }
  if (denominator.starts_with("1/") && denominator.find_first_of("*/", 2) == std::string::npos) {
    return (numerator.empty() ? "" : numerator + "*") + denominator.substr(2);
  }
  const bool compound = denominator.find_first_of("*/") != std::string::npos;
  return (numerator.empty() ? "1" : numerator) + "/" +
         (compound ? "(" + denominator + ")" : denominator);
}

}  // namespace hxopt
