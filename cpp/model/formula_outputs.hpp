// A case can define further outputs by formulas. This class traces them into a sheet, after the
// exchanger's model has written the built-in outputs.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/sheet.hpp"

namespace hxopt {

/// Traces each formula for the base case and again at each operating point. A case-wide formula is
/// traced only once. That is one which refers to a point by name, to a total over the points, or to
/// another case-wide formula.
class FormulaOutputWriter {
 public:
  explicit FormulaOutputWriter(Sheet& sheet) : sheet_(&sheet) {}

  /// Adds the formula outputs to the sheet, and then the inputs that are repeated as outputs.
  void write();

 private:
  /// A name such as "summer.duty", split into the operating point and the rest.
  struct SplitName {
    std::string point;  ///< "summer.", or empty if the name has no point
    std::string rest;
  };

  [[nodiscard]] SplitName split(const std::string& name) const;
  /// Returns the formula output of this name, or null.
  [[nodiscard]] const FormulaOutput* find_formula(const std::string& name) const;
  /// Returns the names that a formula may use, from which a correction is suggested.
  [[nodiscard]] std::vector<std::string> known_names() const;
  /// Throws InputError if a formula output or a parameter has the name of a built-in output.
  void refuse_clashes() const;
  /// Appends `output` to `order_`, after the formula outputs that it uses (a depth-first
  /// topological sort). `path` holds the outputs that are being visited, to detect a cycle.
  void visit(const FormulaOutput& output, std::vector<std::string>& path);
  /// Returns the value of an input, parameter or output at a point, or nothing if it has none.
  std::optional<Real> value_of(const std::string& name, const std::string& point);
  /// Traces one formula at the point with this prefix, which is empty for the base case.
  void trace(const FormulaOutput& output, const std::string& point);
  /// Repeats an input as an output of the same name, so that it can be optimised or limited.
  void add_input_as_output(const std::string& input);

  Sheet* sheet_;
  std::vector<const FormulaOutput*> order_;   ///< each output follows those that it uses
  std::map<std::string, bool> is_case_wide_;  ///< by name, for each visited output
};

}  // namespace hxopt
