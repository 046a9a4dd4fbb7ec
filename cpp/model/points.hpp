// A case can rate the same hardware at additional operating points, such as "summer". These classes
// trace the model at each of them.
//
// Each point is one more trace of the model into the same graph, so whatever the points have in
// common is computed once. During that trace, an input's name stands for the point's value if the
// point gives one, and otherwise for the base case's.
#pragma once

#include <string>

#include "model/sheet.hpp"

namespace hxopt {

/// A scope guard that makes the sheet read the inputs of one operating point. `prefix` is the
/// point's name and a dot, such as "summer.", or empty for the base case.
class PointScope {
 public:
  PointScope(Sheet& sheet, const std::string& prefix);
  ~PointScope();
  PointScope(const PointScope&) = delete;
  PointScope& operator=(const PointScope&) = delete;

 private:
  Sheet* sheet_;
};

/// Returns the start of a message about a point, such as "at summer, ", or "" for the base case.
inline std::string point_message_prefix(const std::string& prefix) {
  return prefix.empty() ? "" : "at " + prefix.substr(0, prefix.size() - 1) + ", ";
}

/// Fills in a sheet with the outputs, limits and requirements of every operating point.
class PointTracer {
 public:
  explicit PointTracer(Sheet& sheet) : sheet_(&sheet) {}

  /// Runs the model for the base case, and then for each additional point.
  void trace();

 private:
  /// Runs the model at one point, and adds its results to the sheet under the point's prefix.
  void trace_point(const std::string& prefix);
  /// Returns whether the sheet already has this limit on the same expression. That is so for limits
  /// on the geometry, which all points share.
  [[nodiscard]] bool is_duplicate(const Limit& limit) const;

  Sheet* sheet_;
};

}  // namespace hxopt
