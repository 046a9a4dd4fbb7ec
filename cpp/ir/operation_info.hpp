// The facts that describe an operation, and the type of a table of operations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace hxopt {

/// An operation, as its index in the table in operations.hpp.
enum class Op : std::uint8_t {};

/// Every node of a graph has room for this many operands, and this many constants.
constexpr std::size_t kMaxOperands = 3, kConstantsPerOp = 3;

/// The slowest thing that an operation has to compute. Instructions are scheduled by it.
enum class Cost : std::uint8_t { Arithmetic, Division, Exponential, Logarithm };

/// Which way a function curves, for bounding it.
enum class Curvature : std::uint8_t { Convex, Concave, Unknown };

struct OpInfo {
  const char* name = nullptr;
  std::size_t arity = kMaxOperands + 1;  ///< the number of operands; the default fails to compile
  Cost cost = Cost::Arithmetic;
  /// The vector kernels can run several in a row as one instruction, each on the last one's result.
  bool fuses_with_itself = false;
  /// They can also run it as one instruction with an exponential or a logarithm of its result.
  bool fuses_with_exp_or_log = false;
  /// Its value levels off, so an objective that depends on it may have several local optima.
  bool saturates = false;
  /// Its first operand only selects among other values. A proof branches on that operand first.
  bool selects = false;
  /// It reads the k1 entries of the graph's tables that start at k0.
  bool reads_table = false;
  /// The definition of a C function that its C form calls, if math.h lacks that function.
  const char* c_function = nullptr;
};

template <class... Operations>
struct OperationTable {
  static_assert(((Operations::info.name != nullptr) && ...), "an operation has no name");
  static_assert(((Operations::info.arity <= kMaxOperands) && ...), "an operation has no arity");

  static constexpr std::size_t size = sizeof...(Operations);
  static constexpr OpInfo info[] = {Operations::info...};

  template <class Operation>
  static consteval Op index_of() {
    static_assert((std::is_same_v<Operation, Operations> || ...), "it is not in the table");
    std::size_t index = 0;
    (void)((!std::is_same_v<Operation, Operations> && ++index > 0) && ...);
    return static_cast<Op>(index);
  }

  /// Calls `visitor` with an object of each operation's type.
  template <class Visitor>
  static constexpr void for_each(Visitor visitor) {
    (visitor(Operations{}), ...);
  }

  /// Calls `visitor` with an object of the type of `op`, as a switch over all of them would.
  template <class Visitor>
  static void visit(Op op, Visitor visitor) {
    (void)((op == index_of<Operations>() && (visitor(Operations{}), true)) || ...);
  }
};

}  // namespace hxopt
