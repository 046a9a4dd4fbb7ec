// `ChosenFin` is the fin on one side of the core. If the kind of fin is searched, it differs from
// row to row.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "physics/exchangers/plate_fin/fins/fin.hpp"

namespace hxopt::plate_fin {

/// Returns the options "fin" and "cold_fin".
std::vector<OptionSpec> fin_options();

/// Whether the cold side may differ from the hot in the kind of its fin or in a dimension.
bool has_cold_fin(const Sheet& sheet);

/// Has the same functions as a `Fin`. Every row computes the j and f of each kind that is searched,
/// and then selects those of its own kind. All the tabulated surfaces together count as one kind.
class ChosenFin {
 public:
  /// `prefix` is "" for the hot side's fin, and "cold_" for the cold side's.
  ChosenFin(Sheet& sheet, const std::string& prefix);

  [[nodiscard]] FinGeometry geometry() const;
  [[nodiscard]] FinFactors correlate(const FinFlow& flow) const;
  void write_flow_limits(const RatedFlow& flow);
  void write_shape();

 private:
  /// One kind of fin that some rows may have.
  struct Candidate {
    FinSheet sheet;
    std::unique_ptr<Fin> fin;
  };

  std::vector<Candidate> candidates_;
};

}  // namespace hxopt::plate_fin
