// The text in which a model goes from Python to the C API. docs/embedding.md describes the format.
#pragma once

#include <string>
#include <vector>

#include "engine/sheet.hpp"

namespace hxopt {

/// A model, and the limits that its case adds to the model's own.
struct LimitedModel {
  Model model;
  std::vector<Limit> limits;
};

/// Every number reads back to the bit. Defaults are written out, so a later release cannot move
/// them.
std::string model_text(const Model& model, const std::vector<Limit>& limits);

LimitedModel parse_model(const std::string& text);
LimitedModel load_model(const std::string& path);

}  // namespace hxopt
