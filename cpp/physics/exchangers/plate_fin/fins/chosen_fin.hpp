// The fin of one side, whose kind may differ from row to row.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "physics/exchangers/plate_fin/fins/fin.hpp"

namespace hxopt::plate_fin {

/// The options "fin" and "cold_fin".
std::vector<OptionSpec> fin_options();

/// Whether the cold side may differ from the hot in the kind of its fin or in a dimension.
bool has_cold_fin(const Sheet& sheet);

/// Each row computes the j and f of every kind that is searched, and picks its own. The measured
/// surfaces count as one kind, however many they are.
class ChosenFin {
 public:
  /// `prefix` is "" or "cold_".
  ChosenFin(Sheet& sheet, const std::string& prefix);

  [[nodiscard]] FinGeometry geometry() const;
  [[nodiscard]] FinFactors correlate(const FinFlow& flow) const;
  void limit_flow(const RatedFlow& flow);
  void write_shape();

 private:
  struct Candidate {
    FinSheet sheet;
    std::unique_ptr<Fin> fin;
  };

  std::vector<Candidate> candidates_;
};

}  // namespace hxopt::plate_fin
