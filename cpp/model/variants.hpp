// This class traces a model whose options differ from row to row.
//
// An option can change which equations a model has. So the model is traced once for each
// combination of the options' values, which is called a variant. All the traces go into one graph,
// where they share what they have in common. Each row then selects the results of its variant.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "model/sheet.hpp"

namespace hxopt {

class VariantTracer {
 public:
  explicit VariantTracer(Sheet& sheet) : sheet_(&sheet) {}

  /// Fills in the sheet with the outputs that all variants have, and with the limits and
  /// requirements of every variant. Each of those applies only in the rows of the variants that set
  /// it.
  void trace();

 private:
  /// What the model wrote to the sheet for one combination of option values.
  struct Variant {
    std::map<std::string, double> indices;  ///< the index of each option's value, by key
    std::vector<Output> outputs;
    std::vector<Limit> limits;
    std::vector<Requirement> requirements;
    std::vector<AttainableMax> attainable_maxima;
    std::vector<DerivedInteger> derived_integers;
  };
  /// A function that extracts one value from a variant.
  using Part = std::function<Real(const Variant&)>;

  /// Traces the current combination. If any option differs by row, moves the results to
  /// `variants_`.
  void trace_one();
  /// Moves on to the next combination of option values. Returns false after the last.
  bool advance();
  /// Returns an expression that equals, in each row, `part` of that row's variant.
  [[nodiscard]] Real pick(const Part& part) const;
  /// Returns a suffix such as "_if_cold", which names the option values of the variants for which
  /// `holds` is true.
  [[nodiscard]] std::string suffix_for(const std::function<bool(const Variant&)>& holds) const;
  /// Adds the outputs that every variant has to the sheet, and the `AttainableMax` entries on them.
  void merge_outputs();
  /// Adds a limit to the sheet. If only some variants have it, it gets a separate output.
  void merge_limit(const Limit& limit);
  /// Adds a requirement to the sheet. It always holds in the rows of a variant that lacks it.
  void merge_requirement(const Requirement& requirement);
  /// Makes each derived integer take its value and its two ratios from the row's variant.
  void merge_derived_integers();

  Sheet* sheet_;
  std::vector<Variant> variants_;  ///< in order, with the first option changing fastest
};

}  // namespace hxopt
