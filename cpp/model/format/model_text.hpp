// Serialises a model as text, to pass it from Python to the C API. See docs/embedding.md.
#pragma once

#include <string>
#include <vector>

#include "model/sheet.hpp"

namespace hxopt {

/// A model, and what its case adds: limits beyond the model's own, and perhaps a search.
struct LimitedModel {
  Model model;
  std::vector<Limit> limits;
  std::vector<Varying> variables = {};  ///< each with its range
  std::string objective = {};
  bool maximize = false;
};

/// Every number round-trips exactly. Defaults are written out, so the model stays the same if a
/// later release changes them.
std::string model_text(const LimitedModel& source);

LimitedModel parse_model(const std::string& text);
LimitedModel load_model(const std::string& path);

}  // namespace hxopt
