// The part of a sheet that belongs to one kind of fin, on one side.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "model/sheet.hpp"
#include "util/named.hpp"

namespace hxopt::plate_fin {

/// Where the kind of fin differs from row to row, each kind's limits and requirements hold in its
/// own rows alone, and its outputs are left out. The fins themselves need not know that.
class FinSheet {
 public:
  /// `prefix` is "" or "cold_". `in_use` is 1 in the rows that have this kind of fin, else 0.
  FinSheet(Sheet& sheet, std::string prefix, std::string kind, const Real& in_use)
      : sheet_(&sheet), prefix_(std::move(prefix)), kind_(std::move(kind)), in_use_(in_use) {}

  [[nodiscard]] Sheet& whole() const { return *sheet_; }
  [[nodiscard]] const std::string& prefix() const { return prefix_; }

  /// The input that holds a dimension. One that the cold side lacks is the same as the hot side's.
  [[nodiscard]] std::string key(const std::string& name) const {
    return sheet_->has(prefix_ + name) ? prefix_ + name : name;
  }
  [[nodiscard]] Real dimension(const std::string& name) const { return sheet_->input(key(name)); }

  /// `value` in the rows that have this fin, and `unused` in the rest.
  [[nodiscard]] Real if_in_use(const Real& value, const Real& unused) const {
    return if_below(in_use_, 0.5, unused, value);
  }

  void require_positive(const Real& value, const std::string& message,
                        std::vector<std::string> dimensions) const {
    for (std::string& name : dimensions) {
      name = key(name);
    }
    sheet_->require_positive(if_in_use(value, 1), message, dimensions);
  }

  void output(const std::string& name, const Measure& measure, const Real& value,
              const std::string& meaning) {
    if (in_use_.is_fixed()) {
      sheet_->output(name, measure, value, meaning);
    } else {
      withheld_.push_back({name, measure, meaning, value, Better::Lower, Headline::None});
    }
  }

  void limit(const Limit& limit) const {
    if (in_use_.is_fixed()) {
      sheet_->limit(limit);
      return;
    }
    const auto found = std::ranges::find(withheld_, limit.output, &Output::name);
    Output own = found != withheld_.end() ? *found : sheet_->find_output(limit.output);
    own.name += "_if_" + kind_;
    own.value = if_in_use(own.value, value_within(limit.low, limit.high));
    sheet_->limit_in_some_rows(limit, own);
  }

  /// An output, and the range that is a limit on it.
  void limited(const Limit& range, const Measure& measure, const Real& value,
               const std::string& meaning) {
    output(range.output, measure, value, meaning);
    limit(range);
  }

 private:
  Sheet* sheet_;
  std::string prefix_;
  std::string kind_;
  Real in_use_;
  std::vector<Output> withheld_;
};

}  // namespace hxopt::plate_fin
