// The data of a case's own surface: its geometry, and its j and f as tables or as formulas.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/format/model_text.hpp"
#include "model/formula/formula.hpp"

namespace hxopt {

/// A heat transfer surface that is known by measurement, as Kays and London tabulate it. In SI.
struct SurfaceData final : Dataset {
  struct Formulas {
    Formula j;
    Formula f;
  };

  explicit SurfaceData(std::string its_name) : name(std::move(its_name)) {}

  std::string name;
  double fin_height = 0;  ///< from plate to plate
  double fin_thickness = 0;
  double hydraulic_diameter = 0;
  double area_density = 0;    ///< wetted surface over the volume between the plates
  double fin_area_ratio = 0;  ///< the share of that surface which is fin
  double strip_length = 0;    ///< 0 if the fin has no strips, or their length is not known
  /// Whether the fins run unbroken along the flow, if that is known.
  std::optional<bool> continuous;
  std::vector<double> reynolds;  ///< rising
  std::vector<double> j;
  std::vector<double> f;
  /// In place of those tables. `reynolds` then holds the two ends of their range, or nothing.
  std::optional<Formulas> formulas;

  void define(const std::string& j_text, const std::string& f_text) {
    formulas = {{"surfaces." + name + ".j", j_text}, {"surfaces." + name + ".f", f_text}};
  }

  /// The share of the volume between the plates that is not metal.
  [[nodiscard]] double porosity() const { return area_density * hydraulic_diameter / 4; }

  [[nodiscard]] std::string text(const std::string& its_name) const override;
  [[nodiscard]] int since_format() const override;
};

/// Checks the surfaces, and gives them to the model. It may be called once.
void add_surfaces(Model& model, const std::vector<SurfaceData>& surfaces);

DatasetFormat surface_format();

}  // namespace hxopt
