#include "ir/graph.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace hxopt {

std::size_t Graph::Hash::operator()(const Node& node) const {
  constexpr std::uint64_t kPrime = 0x100000001b3;  // the 64-bit prime of the FNV hash
  auto hash = static_cast<std::uint64_t>(node.op);
  for (const NodeId operand : node.operands) {
    hash = (hash ^ static_cast<std::uint64_t>(operand)) * kPrime;
  }
  for (const double constant : node.k) {
    hash = (hash ^ std::bit_cast<std::uint64_t>(constant + 0.0)) * kPrime;  // -0 equals +0
  }
  return hash;
}

NodeId Graph::add(const Node& node) {
  const auto [entry, is_new] = ids_.try_emplace(node, static_cast<NodeId>(nodes_.size()));
  if (is_new) {
    nodes_.push_back(node);
  }
  return entry->second;
}

std::size_t Graph::add_table(const std::vector<double>& entries) {
  const auto found = std::search(tables_.begin(), tables_.end(), entries.begin(), entries.end());
  const auto start = static_cast<std::size_t>(found - tables_.begin());
  if (found == tables_.end()) {
    tables_.insert(tables_.end(), entries.begin(), entries.end());
  }
  return start;
}

std::size_t Graph::add_table(const Table& table) {
  const auto [entry, is_new] = table_starts_.try_emplace(table, tables_.size());
  if (is_new) {
    tables_.insert(tables_.end(), table->begin(), table->end());
  }
  return entry->second;
}

BoundingHint Graph::hint_of(NodeId id) const {
  const auto found = hints_.find(id);
  return found != hints_.end() ? found->second : BoundingHint{};
}

std::vector<NodeId> Graph::schedule(const std::vector<NodeId>& roots) const {
  std::vector<NodeId> order;
  std::vector<bool> done(nodes_.size());
  std::vector<std::pair<NodeId, bool>> pending;  // a node, and whether its operands are done
  for (std::size_t i = roots.size(); i > 0; --i) {
    pending.emplace_back(roots[i - 1], false);
  }
  while (!pending.empty()) {
    const auto [id, ready] = pending.back();
    pending.pop_back();
    if (id == kNoNode || done[static_cast<std::size_t>(id)]) {
      continue;
    }
    if (ready) {
      done[static_cast<std::size_t>(id)] = true;
      order.push_back(id);
      continue;
    }
    pending.emplace_back(id, true);
    for (const NodeId operand : (*this)[id].operands) {
      pending.emplace_back(operand, false);
    }
  }
  return order;
}

}  // namespace hxopt
