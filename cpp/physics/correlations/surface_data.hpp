#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/formula/formula.hpp"

namespace hxopt {

/// A heat transfer surface that is known by measurement, as Kays and London tabulate it. In SI.
struct Surface {
  struct Formulas {
    Formula j;
    Formula f;
  };

  std::string name = {};
  double fin_height = 0;  ///< from plate to plate
  double fin_thickness = 0;
  double hydraulic_diameter = 0;
  double area_density = 0;    ///< wetted surface over the volume between the plates
  double fin_area_ratio = 0;  ///< the share of that surface which is fin
  double strip_length = 0;    ///< 0 if the fin has no strips, or their length is not known
  /// Whether the fins run unbroken along the flow, if that is known.
  std::optional<bool> continuous = std::nullopt;
  std::vector<double> reynolds = {};  ///< rising
  std::vector<double> j = {};
  std::vector<double> f = {};
  /// In place of those tables. `reynolds` then holds the two ends of their range, or nothing.
  std::optional<Formulas> formulas = std::nullopt;

  void define(const std::string& j_text, const std::string& f_text) {
    formulas = {{"surfaces." + name + ".j", j_text}, {"surfaces." + name + ".f", f_text}};
  }

  /// The share of the volume between the plates that is not metal.
  [[nodiscard]] double porosity() const { return area_density * hydraulic_diameter / 4; }
};

}  // namespace hxopt
