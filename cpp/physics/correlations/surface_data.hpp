// `SurfaceData` describes a finned surface that a case defines: its geometry, and its Colburn
// factor j and Fanning friction factor f as tables or as formulas.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/format/model_text.hpp"
#include "model/formula/formula.hpp"

namespace hxopt {

/// A heat transfer surface that is known from measurements, in the form in which Kays and London
/// tabulate it. Lengths are in m.
struct SurfaceData final : Dataset {
  struct Formulas {
    Formula j;
    Formula f;
  };

  explicit SurfaceData(std::string surface_name) : name(std::move(surface_name)) {}

  std::string name;
  double fin_height = 0;  ///< from plate to plate
  double fin_thickness = 0;
  double hydraulic_diameter = 0;
  double area_density = 0;    ///< wetted area over the volume between the plates, m2/m3
  double fin_area_ratio = 0;  ///< fin area over the wetted area
  double strip_length = 0;    ///< 0 if the fin has no strips, or their length is not known
  /// Whether the fins run unbroken along the flow, if that is known.
  std::optional<bool> continuous;
  std::vector<double> reynolds;  ///< increasing; `j` and `f` have one entry for each
  std::vector<double> j;
  std::vector<double> f;
  /// Formulas that replace the tables of j and f. `reynolds` then holds the two ends of their range
  /// of validity, or is empty.
  std::optional<Formulas> formulas;

  /// Parses the formulas for j and f.
  void set_formulas(const std::string& j_text, const std::string& f_text) {
    formulas = {{"surfaces." + name + ".j", j_text}, {"surfaces." + name + ".f", f_text}};
  }

  /// The share of the volume between the plates that is not metal.
  [[nodiscard]] double porosity() const { return area_density * hydraulic_diameter / 4; }

  /// Returns the surface's lines in an exported model.
  [[nodiscard]] std::string text(const std::string& surface_name) const override;
  /// Returns the earliest version of the exported format that can hold those lines.
  [[nodiscard]] int since_format() const override;
};

/// Checks the surfaces and adds them to the model. Call it at most once for a model.
void add_surfaces(Model& model, const std::vector<SurfaceData>& surfaces);

/// Returns the reader for the surfaces' lines in an exported model.
DatasetFormat surface_format();

}  // namespace hxopt
