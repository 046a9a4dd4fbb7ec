// A derivative is requested as an output with a name such as "d(duty)/d(hot.mass_flow)". These
// functions parse such a name, and work out the derivative's unit.
#pragma once

#include <optional>
#include <string>

namespace hxopt {

/// The two names within "d(output)/d(input)".
struct DerivativeName {
  std::string output;
  std::string input;
};

/// Splits "d(output)/d(input)" into its two names. Returns nothing for a name of any other form.
std::optional<DerivativeName> split_derivative(const std::string& name);

/// Returns the unit of a derivative, given the SI units of the output and of the input.
std::string derivative_unit(const std::string& output, const std::string& input);

}  // namespace hxopt
