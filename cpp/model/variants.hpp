// Traces a model whose options differ from row to row.
//
// An option can change which equations a model has. So the model is traced once for each
// combination of the values, into one graph in which the traces share what they have in common.
// Each row then picks the results of its own variant.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "model/sheet.hpp"

namespace hxopt {

class Variants {
 public:
  explicit Variants(Sheet& sheet) : sheet_(&sheet) {}

  /// Fills in the sheet. It gets the outputs that all the variants have, and the limits of each.
  void trace();

 private:
  struct Variant {
    std::map<std::string, double> places;  ///< of each option
    std::vector<Output> outputs;
    std::vector<Limit> limits;
    std::vector<Requirement> requirements;
    std::vector<Ceiling> ceilings;
    std::vector<DerivedInteger> steps;
  };
  using Part = std::function<Real(const Variant&)>;

  void trace_one();
  /// Moves on to the next combination. False after the last.
  bool advance();
  /// For each row, `part` of its variant.
  [[nodiscard]] Real pick(const Part& part) const;
  [[nodiscard]] std::string suffix_for(const std::function<bool(const Variant&)>& holds) const;
  void merge_outputs();
  void merge_limit(const Limit& limit);
  void merge_requirement(const Requirement& needed);
  void merge_steps();

  Sheet* sheet_;
  std::vector<Variant> variants_;  ///< in order, with the first option changing fastest
};

}  // namespace hxopt
