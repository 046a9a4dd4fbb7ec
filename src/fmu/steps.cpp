// Runs a model's steps, taking each operation from the core's table of operations. This is the only
// C++ in an FMU's binary, and it does not use the C++ runtime.
#include "steps.h"

#include "backend/scalar.hpp"

using hxopt::Op, hxopt::kOp;

int is_valid_step(const Step* step, uint32_t steps, uint32_t inputs, uint32_t table_entries) {
  const auto& [a, b, c] = step->operands;
  const auto& [k0, k1, k2] = step->k;
  const auto op = static_cast<Op>(step->op);
  bool valid = step->op < hxopt::Operations::size && a < steps && b < steps && c < steps;
  if (valid && op == kOp<hxopt::op::Input>) {
    // k0 is the index of the input.
    valid = k0 >= 0 && k0 < inputs;
  } else if (valid && hxopt::info_of(op).reads_table) {
    // k0 is the table's offset among all the entries, and k1 is its length.
    valid = k0 >= 0 && k1 >= 1 && k0 + k1 <= table_entries;
  }
  return valid ? 1 : 0;
}

// With everything inlined the loop is one jump table, and over twice as fast.
[[gnu::flatten]] void run_steps(const Step* steps, size_t count, const double* inputs,
                                const double* tables, double* results) {
  for (size_t i = 0; i < count; ++i) {
    const auto& [a, b, c] = steps[i].operands;
    const auto& [k0, k1, k2] = steps[i].k;
    const auto op = static_cast<Op>(steps[i].op);
    results[i] =
        op == kOp<hxopt::op::Input>
            ? inputs[static_cast<uint32_t>(k0)]
            : hxopt::scalar::compute(op, {results[a], results[b], results[c], k0, k1, k2, tables});
  }
}
