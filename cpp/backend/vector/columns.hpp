#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "backend/vector/instruction.hpp"

namespace hxopt {

/// The columns of a table whose rows and columns are evenly spaced. Up to a usual number of them
/// need no allocation.
template <class T>
class Columns {
 public:
  /// The steps are in doubles.
  // NOLINTNEXTLINE(*-member-init): clearing `few_` would take longer than rating one point
  Columns(T* table, std::size_t count, std::ptrdiff_t row_step, std::ptrdiff_t column_step)
      : many_(count > kFew ? count : 0) {
    Column<T>* const columns = many_.empty() ? few_.data() : many_.data();
    for (std::size_t i = 0; i < count; ++i) {
      columns[i] = {table + (static_cast<std::ptrdiff_t>(i) * column_step), row_step};
    }
  }

  [[nodiscard]] const Column<T>* data() const { return many_.empty() ? few_.data() : many_.data(); }

 private:
  static constexpr std::size_t kFew = 256;

  std::array<Column<T>, kFew> few_;
  std::vector<Column<T>> many_;
};

}  // namespace hxopt
