// Adds a case's own outputs to a sheet, after the model's.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/sheet.hpp"

namespace hxopt {

/// A formula is traced for the case itself and again at each operating point, unless it speaks of
/// the whole case: of a point by name, or of a total over the points.
class OwnOutputs {
 public:
  explicit OwnOutputs(Sheet& sheet) : sheet_(&sheet) {}

  void write();

 private:
  struct Name {
    std::string point;  ///< with its full stop, or empty
    std::string rest;
  };

  [[nodiscard]] Name split(const std::string& name) const;
  [[nodiscard]] const OwnOutput* defined(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> known_names() const;
  void refuse_clashes() const;
  /// Lists it in `order_` after those that it uses. `path` leads to it.
  void visit(const OwnOutput& output, std::vector<std::string>& path);
  /// Empty for a name that is neither an input nor an output.
  std::optional<Real> value_of(const std::string& name, const std::string& point);
  void trace(const OwnOutput& output, const std::string& point);
  void echo(const std::string& input);

  Sheet* sheet_;
  std::vector<const OwnOutput*> order_;
  std::map<std::string, bool> of_whole_case_;  ///< for each that has been visited
};

}  // namespace hxopt
