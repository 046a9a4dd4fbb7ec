// Formats the rows of a rated table as CSV. Such a table is mostly floats, and formatting them in
// Python would take most of the time of writing it.
#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "bindings.hpp"

namespace hxopt::python {
namespace {

/// Returns one line for each row: `starts[row]`, the numbers `numbers[:, row]`, and `ends[row]`.
/// NaN becomes an empty cell. `decimal` is the decimal separator.
std::string csv_text(const std::vector<std::string_view>& starts, const Dense& numbers,
                     const std::vector<std::string_view>& ends, char delimiter, char decimal) {
  const std::size_t rows = starts.size();
  expect(numbers.ndim() == 2 && extent(numbers, 1) == rows && ends.size() == rows, "wrong shape");
  const bool quoted = delimiter == decimal;
  std::string text;
  for (std::size_t row = 0; row < rows; ++row) {
    text += starts[row];
    for (std::size_t column = 0; column < extent(numbers, 0); ++column) {
      text += delimiter;
      if (const double value = numbers.data()[(column * rows) + row]; !std::isnan(value)) {
        char digits[32];
        char* const end = std::to_chars(digits, digits + sizeof digits, value).ptr;
        std::replace(digits, end, '.', decimal);
        text.append(quoted ? 1 : 0, '"').append(digits, end).append(quoted ? 1 : 0, '"');
      }
    }
    (text += delimiter).append(ends[row]) += '\n';
  }
  return text;
}

}  // namespace

void bind_csv(py::module_& module) { module.def("csv_text", csv_text); }

}  // namespace hxopt::python
