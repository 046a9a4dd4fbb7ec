// The members of `Sheet` that declare derived integers: counts and flow regimes. `DerivedInteger`
// in sheet.hpp explains how such an integer is linked to the design.
#include <algorithm>

#include "model/sheet.hpp"

namespace hxopt {

DerivedInteger& Sheet::register_integer(DerivedInteger integer) {
  // Operating points share an integer that has the same name and source, such as the tube count.
  auto found = std::ranges::find_if(derived_integers_, [&](const DerivedInteger& known) {
    return !point_prefix_.empty() && ("." + known.name).ends_with("." + integer.name) &&
           is_same(known.source, integer.source);
  });
  if (found == derived_integers_.end()) {
    integer.name.insert(0, point_prefix_);
    found = std::ranges::find(derived_integers_, integer.name, &DerivedInteger::name);
  }
  if (found == derived_integers_.end()) {
    found = derived_integers_.insert(found, integer);
  }
  const std::size_t column =
      varying_.size() + static_cast<std::size_t>(found - derived_integers_.begin());
  found->source = integer.source;
  found->value = mode_ == TraceMode::Relaxed ? Real::column(*graph_, column) : integer.value;
  return *found;
}

Real Sheet::whole(const std::string& name, const Real& x) {
  if (x.is_fixed()) {
    return floor(x);
  }
  DerivedInteger& count = register_integer({.name = name,
                                            .low = 1,
                                            .high = kMaxCount,
                                            .relaxable = true,
                                            .value = floor(x),
                                            .source = x});
  count_nodes_.insert(count.value.node());
  count.ratio_to_start = x / count.value;
  count.ratio_to_end = x / (count.value + 1);
  return count.value;
}

Real Sheet::regime(const std::string& name, const Real& x, const std::vector<double>& edges) {
  if (x.is_fixed()) {
    return x;
  }
  Real index = 0;
  std::vector<double> starts = {1e-150};  // stands for 0, but has a finite logarithm
  for (const double edge : edges) {
    index = index + if_below(x, edge, 0, 1);
    starts.push_back(edge);
  }
  starts.push_back(1e150);  // stands for infinity: the end of the last regime
  const auto last = static_cast<double>(edges.size());
  DerivedInteger& regime_index = register_integer(
      {.name = name, .low = 0, .high = last, .relaxable = false, .value = index, .source = x});
  regime_index.ratio_to_start = x / lookup(starts, regime_index.value);
  regime_index.ratio_to_end = x / lookup(starts, regime_index.value + 1);
  return mode_ == TraceMode::Relaxed ? lookup(starts, regime_index.value) : x;
}

}  // namespace hxopt
