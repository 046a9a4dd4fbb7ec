#include "physics/correlations/surface_data.hpp"

#include <algorithm>
#include <utility>

#include "physics/common/table_checks.hpp"
#include "util/error.hpp"

namespace hxopt {
namespace {

/// A surface's dimensions, in the order of their lines in an exported model.
constexpr std::pair<const char*, double SurfaceData::*> kSurfaceSizes[] = {
    {"fin_height", &SurfaceData::fin_height},
    {"fin_thickness", &SurfaceData::fin_thickness},
    {"hydraulic_diameter", &SurfaceData::hydraulic_diameter},
    {"area_density", &SurfaceData::area_density},
    {"fin_area_ratio", &SurfaceData::fin_area_ratio},
    {"strip_length", &SurfaceData::strip_length}};

bool is_valid(const SurfaceData& surface) {
  const std::vector<double>& Re = surface.reynolds;
  const bool can_exist =
      surface.strip_length >= 0 &&
      all_positive({surface.fin_thickness, surface.fin_height - (2 * surface.fin_thickness),
                    surface.hydraulic_diameter, surface.area_density, 1 - surface.porosity(),
                    surface.fin_area_ratio, 1 - surface.fin_area_ratio});
  if (surface.name.empty() || !can_exist || !is_increasing(Re)) {
    return false;
  }
  if (surface.formulas) {
    return Re.empty() || (Re.size() == 2 && Re[0] > 0);
  }
  return Re.size() >= 2 && surface.j.size() == Re.size() && surface.f.size() == Re.size() &&
         all_positive(Re) && all_positive(surface.j) && all_positive(surface.f);
}

/// Reads the lines that `SurfaceData::text` writes, from just after the keyword "surface".
SurfaceData read_surface(LineReader& lines) {
  SurfaceData surface(lines.rest_of_line());
  for (const auto& [name, size] : kSurfaceSizes) {
    surface.*size = lines.expect(name).number();
  }
  if (lines.expect("continuous").has_more()) {
    surface.continuous = lines.number() != 0;
  }
  surface.reynolds = lines.expect("reynolds").numbers();
  if (lines.expect("j").next_starts_with('=')) {
    const std::string j = lines.rest_of_line().substr(1);
    if (lines.expect("f").word() != "=") {
      throw InputError("j is a formula, so f must be one too");
    }
    surface.set_formulas(j, lines.rest_of_line());
  } else {
    surface.j = lines.numbers();
    surface.f = lines.expect("f").numbers();
  }
  return surface;
}

void read_surfaces(LineReader& lines, Model& model) {
  std::vector<SurfaceData> surfaces = {read_surface(lines)};
  while (lines.accept("surface")) {
    surfaces.push_back(read_surface(lines));
  }
  add_surfaces(model, surfaces);
}

}  // namespace

std::string SurfaceData::text(const std::string& surface_name) const {
  std::string lines = "surface " + surface_name + "\n";
  for (const auto& [keyword, size] : kSurfaceSizes) {
    lines += line_of(keyword, {this->*size});
  }
  lines += continuous ? line_of("continuous", {*continuous ? 1.0 : 0.0}) : "continuous\n";
  lines += line_of("reynolds", reynolds);
  return formulas ? lines + "j = " + formulas->j.text() + "\nf = " + formulas->f.text() + "\n"
                  : lines + line_of("j", j) + line_of("f", f);
}

int SurfaceData::since_format() const {
  return formulas ? std::max(formulas->j.since_format(), formulas->f.since_format())
                  : Dataset::since_format();
}

void add_surfaces(Model& model, const std::vector<SurfaceData>& surfaces) {
  std::vector<NamedDataset> named;
  for (const SurfaceData& surface : surfaces) {
    if (!is_valid(surface)) {
      throw InputError("the surface '" + surface.name +
                       "' must have a name, a geometry that can exist, rising Reynolds numbers, "
                       "and at least two rows of positive numbers");
    }
    named.push_back({surface.name, std::make_shared<const SurfaceData>(surface)});
  }
  model.add_surfaces(named);
}

DatasetFormat surface_format() {
  return {.keyword = "surface", .read = read_surfaces, .adds_choices = true};
}

}  // namespace hxopt
