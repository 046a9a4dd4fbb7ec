// Traces the same hardware at a case's further operating points.
//
// Each point is a further trace of the model into one graph, so whatever the points have in common
// is computed once. Within it, an input's name stands for the point's own value if there is one.
#pragma once

#include <string>

#include "model/sheet.hpp"

namespace hxopt {

/// While it lives, the sheet reads the inputs of a point. `prefix` is as "summer.", or empty.
class AtPoint {
 public:
  AtPoint(Sheet& sheet, const std::string& prefix);
  ~AtPoint();
  AtPoint(const AtPoint&) = delete;
  AtPoint& operator=(const AtPoint&) = delete;

 private:
  Sheet* sheet_;
};

/// What a message about that point starts with.
inline std::string at_point(const std::string& prefix) {
  return prefix.empty() ? "" : "at " + prefix.substr(0, prefix.size() - 1) + ", ";
}

class Points {
 public:
  explicit Points(Sheet& sheet) : sheet_(&sheet) {}

  /// Runs the model for the case itself, and then for each point.
  void trace();

 private:
  void trace_point(const std::string& prefix);
  [[nodiscard]] bool repeats(const Limit& limit) const;

  Sheet* sheet_;
};

}  // namespace hxopt
