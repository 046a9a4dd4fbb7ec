// Derivatives as outputs, with names such as "d(duty)/d(hot.mass_flow)".
#pragma once

#include <optional>
#include <string>

namespace hxopt {

struct DerivativeName {
  std::string output;
  std::string input;
};

/// Empty for a name of any other form.
std::optional<DerivativeName> split_derivative(const std::string& name);

/// From the SI units of the output and of the input.
std::string derivative_unit(const std::string& output, const std::string& input);

}  // namespace hxopt
