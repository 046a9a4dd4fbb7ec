// The types behind the table in operations.hpp: the properties of one operation, and a compile-time
// list of operations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace hxopt {

/// An operation, as its index in the table in operations.hpp.
enum class Op : std::uint8_t {};

/// Every node of a graph has room for this many operands, and this many constants.
constexpr std::size_t kMaxOperands = 3, kConstantsPerOp = 3;

/// The slowest kind of computation in an operation. Instruction scheduling uses it.
enum class Cost : std::uint8_t { Arithmetic, Division, Exponential, Logarithm };

/// Which way a function curves, for bounding it.
enum class Curvature : std::uint8_t { Convex, Concave, Unknown };

struct OpInfo {
  const char* name = nullptr;
  std::size_t arity = kMaxOperands + 1;  ///< the number of operands; the default fails to compile
  Cost cost = Cost::Arithmetic;
  /// Whether the vector kernels can run a sequence of this operation as one instruction, where each
  /// takes the previous result as its first operand.
  bool fuses_with_itself = false;
  /// Whether the vector kernels can fuse it with an exponential or a logarithm of its result.
  bool fuses_with_exp_or_log = false;
  /// Whether its value levels off. An objective that depends on such an operation may have several
  /// local optima.
  bool saturates = false;
  /// Whether its first operand only selects among other values. If that operand depends on just
  /// one variable, and the variable is discrete, a proof branches on it first.
  bool selects = false;
  /// Whether it reads a table: the k1 entries of `Graph::tables` that start at index k0.
  bool reads_table = false;
  /// The definition of a C function that its C form calls, if math.h lacks that function.
  const char* c_function = nullptr;
};

/// A compile-time list of operations. An operation's position in the list is its `Op`.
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
    // Counts the operations that come before it.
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
