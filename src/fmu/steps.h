/* The FMU's interpreter holds a model as a list of steps, each of which is one operation. This
   header declares a step, and the functions that check and run steps. */
#pragma once

#include <stddef.h> /* NOLINT(*-deprecated-headers): C includes this file too */
#include <stdint.h> /* NOLINT(*-deprecated-headers) */

#ifdef __cplusplus
extern "C" {
#endif

/* One node of the model's graph. */
struct Step {
  uint32_t op;          /* its index in the table in cpp/ir/operations.hpp */
  uint32_t operands[3]; /* the indices of the earlier steps whose results it takes */
  double k[3];          /* its constants */
};

/* Whether a step is a known operation, and stays within arrays of these sizes. */
int is_valid_step(const struct Step* step, uint32_t steps, uint32_t inputs, uint32_t table_entries);

/* Writes the result of each of the first `count` steps to `results`. */
void run_steps(const struct Step* steps, size_t count, const double* inputs, const double* tables,
               double* results);

#ifdef __cplusplus
}
#endif
