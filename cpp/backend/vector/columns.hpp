// Describes a two-dimensional array as the list of columns that `Program::run` takes.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "backend/vector/instruction.hpp"

namespace hxopt {

/// The columns of a strided table. Up to `kInlineCapacity` of them need no allocation.
template <class T>
class Columns {
 public:
  /// `count` is the number of columns. The steps between rows and between columns are in doubles.
  // NOLINTNEXTLINE(*-member-init): clearing `inline_` would take longer than rating one point
  Columns(T* table, std::size_t count, std::ptrdiff_t row_step, std::ptrdiff_t column_step)
      : heap_(count > kInlineCapacity ? count : 0) {
    Column<T>* const columns = heap_.empty() ? inline_.data() : heap_.data();
    for (std::size_t i = 0; i < count; ++i) {
      columns[i] = {table + (static_cast<std::ptrdiff_t>(i) * column_step), row_step};
    }
  }

  [[nodiscard]] const Column<T>* data() const {
    return heap_.empty() ? inline_.data() : heap_.data();
  }

 private:
  static constexpr std::size_t kInlineCapacity = 256;

  std::array<Column<T>, kInlineCapacity> inline_;
  std::vector<Column<T>> heap_;
};

}  // namespace hxopt
