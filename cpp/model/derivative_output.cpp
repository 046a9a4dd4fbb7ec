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
  const auto in_kelvin = [](const std::string& unit) { return unit == "delta_degC" ? "K" : unit; };
  const std::string above = in_kelvin(output), below = in_kelvin(input);
  if (below.empty()) {
    return above == "K" ? "delta_degC" : above;  // a change, so not to be shown in degC
  }
  if (above == below) {
    return "";
  }
  if (below.starts_with("1/") && below.find_first_of("*/", 2) == std::string::npos) {
    return (above.empty() ? "" : above + "*") + below.substr(2);
  }
  const bool compound = below.find_first_of("*/") != std::string::npos;
  return (above.empty() ? "1" : above) + "/" + (compound ? "(" + below + ")" : below);
}

}  // namespace hxopt
