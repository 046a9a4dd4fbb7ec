// A dataset is data that a case supplies for the physics, such as a fluid's property tables or a
// measured surface. This header has the interface through which a model holds and exports one.
#pragma once

#include <memory>
#include <string>

namespace hxopt {

/// The base class of every kind of dataset. Only the physics knows what a dataset contains.
class Dataset {
 public:
  virtual ~Dataset() = default;

  /// Returns the lines that stand for this dataset, under the given name, in an exported model.
  [[nodiscard]] virtual std::string text(const std::string& name) const = 0;
  /// Returns the earliest version of the exported format that can hold this dataset.
  [[nodiscard]] virtual int since_format() const { return 2; }
};

struct NamedDataset {
  std::string name;
  std::shared_ptr<const Dataset> data;
};

}  // namespace hxopt
