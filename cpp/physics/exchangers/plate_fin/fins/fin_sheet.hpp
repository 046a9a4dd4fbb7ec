// A `FinSheet` is the view of the sheet through which one kind of fin, on one side, reads its
// dimensions and writes its outputs and limits.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "model/sheet.hpp"
#include "util/named.hpp"

namespace hxopt::plate_fin {

/// If the kind of fin differs from row to row, this class applies a kind's limits and requirements
/// only in that kind's rows, and withholds its outputs. A fin's code is the same either way.
class FinSheet {
 public:
  /// `prefix` is "" or "cold_". `in_use` is 1 in the rows that have this kind of fin, else 0.
  FinSheet(Sheet& sheet, std::string prefix, std::string kind, const Real& in_use)
      : sheet_(&sheet), prefix_(std::move(prefix)), kind_(std::move(kind)), in_use_(in_use) {}

  /// Returns the sheet of the whole exchanger.
  [[nodiscard]] Sheet& exchanger_sheet() const { return *sheet_; }
  [[nodiscard]] const std::string& prefix() const { return prefix_; }

  /// Returns the name of the input that holds a dimension. The cold side uses the hot side's input
  /// for any dimension that the case does not give it.
  [[nodiscard]] std::string key(const std::string& name) const {
    return sheet_->has(prefix_ + name) ? prefix_ + name : name;
  }
  [[nodiscard]] Real dimension(const std::string& name) const { return sheet_->input(key(name)); }

  /// Returns `value` in the rows that have this kind of fin, and `unused` in the others.
  [[nodiscard]] Real if_in_use(const Real& value, const Real& unused) const {
    return if_below(in_use_, 0.5, unused, value);
  }

  /// Requires `value` > 0 in the rows that have this kind of fin. `dimensions` names the inputs to
  /// blame, without the prefix.
  void require_positive(const Real& value, const std::string& message,
                        std::vector<std::string> dimensions) const {
    for (std::string& name : dimensions) {
      name = key(name);
    }
    sheet_->require_positive(if_in_use(value, 1), message, dimensions);
  }

  /// Writes an output. If the kind of fin differs from row to row, it only keeps it for `limit`.
  void output(const std::string& name, const Measure& measure, const Real& value,
              const std::string& meaning) {
    if (in_use_.is_fixed()) {
      sheet_->output(name, measure, value, meaning);
    } else {
      withheld_.push_back({name, measure, meaning, value, Better::Lower, Headline::None});
    }
  }

  /// Sets a limit. If the kind of fin differs from row to row, the limit is set on a copy of its
  /// output, named NAME_if_KIND, that lies within the bounds in the rows of other kinds.
  void limit(const Limit& limit) const {
    if (in_use_.is_fixed()) {
      sheet_->limit(limit);
      return;
    }
    const auto found = std::ranges::find(withheld_, limit.output, &Output::name);
    Output limited_output = found != withheld_.end() ? *found : sheet_->find_output(limit.output);
    limited_output.name += "_if_" + kind_;
    limited_output.value = if_in_use(limited_output.value, value_within(limit.low, limit.high));
    sheet_->limit_in_some_rows(limit, limited_output);
  }

  /// Writes the output that `range` names, and sets `range` as a limit on it.
  void output_with_limit(const Limit& range, const Measure& measure, const Real& value,
                         const std::string& meaning) {
    output(range.output, measure, value, meaning);
    limit(range);
  }

 private:
  Sheet* sheet_;
  std::string prefix_;
  std::string kind_;
  Real in_use_;
  std::vector<Output> withheld_;  ///< outputs that are kept only for limits to refer to
};

}  // namespace hxopt::plate_fin
