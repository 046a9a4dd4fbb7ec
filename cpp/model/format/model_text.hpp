// These functions write a model as text and read it back. That text is the exported format, which
// carries a case from Python to the C API. See docs/embedding.md.
#pragma once

#include <string>
#include <vector>

#include "model/format/lines.hpp"
#include "model/sheet.hpp"

namespace hxopt {

/// The latest version of the format. A model is written in the earliest version that can hold it,
/// but never in version 1.
constexpr int kFormatVersion = 3;

/// A model, with the case's limits and, if the case is an optimisation, its variables and
/// objective.
struct ExportedCase {
  Model model;
  std::vector<Limit> limits;
  std::vector<VaryingInput> variables = {};  ///< the searched inputs, each with its range
  std::string objective = {};                ///< the output to optimise, or empty
  bool maximize = false;

  /// Takes an input or an option out of the search, once it has been given one value.
  void stop_searching(const std::string& key) {
    std::erase_if(variables, [&](const VaryingInput& x) { return x.name == key; });
    model.mark_not_searched(key);
  }
};

/// How one kind of `Dataset` is read.
struct DatasetFormat {
  std::string keyword;
  /// Reads the text that follows the keyword, and adds the dataset to the model.
  void (*read)(LineReader& lines, Model& model);
  /// Whether the dataset adds allowed values to options, as a surface does. Such datasets come
  /// before all other entries, and version 1 of the format has none.
  bool adds_choices = false;
};

/// The exchangers and the kinds of dataset that an exported model may name.
struct Catalogue {
  const Exchanger& (*find_exchanger)(const std::string& name);
  std::vector<DatasetFormat> datasets;
};

/// Returns the case as text, in which every number round-trips exactly. Defaults are written out,
/// so the model stays the same if a later release changes them.
std::string model_text(const ExportedCase& source);
/// Reads a case from its text. Throws InputError, with the line number, for a mistake in the text.
ExportedCase parse_model(const std::string& text, const Catalogue& catalogue);
/// Reads a case from the file at `path`, which is in UTF-8.
ExportedCase load_model(const std::string& path, const Catalogue& catalogue);

}  // namespace hxopt
