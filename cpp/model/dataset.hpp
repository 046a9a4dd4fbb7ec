// Data that a case brings for the physics, such as a fluid's tables or a measured surface.
#pragma once

#include <memory>
#include <string>

namespace hxopt {

/// A model holds datasets by name, and exports them. Only the physics knows what is in them.
class Dataset {
 public:
  virtual ~Dataset() = default;

  /// Its lines in an exported model, if the model holds it under this name.
  [[nodiscard]] virtual std::string text(const std::string& name) const = 0;
  /// The first version of the exported format that can hold it.
  [[nodiscard]] virtual int since_format() const { return 2; }
};

struct NamedDataset {
  std::string name;
  std::shared_ptr<const Dataset> data;
};

}  // namespace hxopt
