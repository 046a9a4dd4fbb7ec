// The exported format: a model as text, to pass it from Python to the C API. See docs/embedding.md.
#pragma once

#include <string>
#include <vector>

#include "model/format/lines.hpp"
#include "model/sheet.hpp"

namespace hxopt {

/// The latest version. A model is written in the earliest one, from 2 on, that can hold it.
constexpr int kFormatVersion = 3;

/// A model, and what its case adds: limits beyond the model's own, and perhaps a search.
struct ExportedCase {
  Model model;
  std::vector<Limit> limits;
  std::vector<Varying> variables = {};  ///< each with its range
  std::string objective = {};
  bool maximize = false;
};

/// How one kind of `Dataset` is read.
struct DatasetFormat {
  std::string keyword;
  /// Reads on from that keyword, and gives the model what it has read.
  void (*read)(LineReader& lines, Model& model);
  /// Whether it adds values to options. It then comes before all other entries, and version 1 has
  /// none.
  bool adds_choices = false;
};

/// The exchangers and the kinds of dataset that a text may name.
struct Catalogue {
  const Exchanger& (*find_exchanger)(const std::string& name);
  std::vector<DatasetFormat> datasets;
};

/// Every number round-trips exactly. Defaults are written out, so the model stays the same if a
/// later release changes them.
std::string model_text(const ExportedCase& source);
ExportedCase parse_model(const std::string& text, const Catalogue& catalogue);
ExportedCase load_model(const std::string& path, const Catalogue& catalogue);

}  // namespace hxopt
