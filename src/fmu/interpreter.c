/* The binary of an FMU that was written without a compiler. It interprets the same list of
   operations that the FMU's sources spell out in C, from resources/model.bin.

   export/fmu_program.py writes that file. Its parts are in the order of `Program`'s members. Each
   FMU has its own copy of this binary, so the format may change with any release. */
#include <math.h>
#include <stdint.h>

#include "fmu_model.h"
#include "operations.h"
#include "resource.h"

/* As in backend/vector/instruction.hpp, which says what each computes. */
/* clang-format off */
enum {
  OP_INPUT, OP_CONSTANT, OP_AFFINE, OP_ADD, OP_MULTIPLY, OP_DIVIDE, OP_RECIPROCAL, OP_SQRT, OP_EXP2,
  OP_LOG2, OP_EXPM1, OP_EXPREL, OP_LOGREL, OP_MIN, OP_MAX, OP_FLOOR, OP_SELECT, OP_LOOKUP, OP_GUARD,
  OP_EXCESS, OP_CHAIN
};
/* clang-format on */

typedef struct {
  uint32_t values, outputs, table_entries;
  uint32_t rating_steps; /* the first so many steps give the outputs, and the rest derivatives */
  uint32_t steps, checks, refusals, standing_warnings;
} Counts;

typedef struct {
  uint32_t op;
  uint32_t operands[3]; /* earlier steps */
  double k[3];
} Step;

/* The refusals come first, and then the warnings. */
typedef struct {
  uint64_t step;
  double low, high;
} Check;

typedef struct {
  const Counts* counts; /* the start of the file */
  const double* start;
  const double* tables;
  const Step* steps;
  const Check* checks;
  const uint64_t* results; /* the step of each output, and then of each derivative */
  const char** texts;      /* the GUID, the values' names, and each check's message */
  double* slots;           /* the result of each step */
} Program;

static double compute(const Program* program, const Step* step, const double* values) {
  const double* k = step->k;
  const double a = program->slots[step->operands[0]];
  const double b = program->slots[step->operands[1]];
  const double c = program->slots[step->operands[2]];
  switch (step->op) {
    case OP_INPUT: return values[(size_t)k[0]];
    case OP_CONSTANT: return k[0];
    case OP_AFFINE: return k[0] * a + k[1];
    case OP_ADD: return a + k[0] * b;
    case OP_MULTIPLY: return a * b;
    case OP_DIVIDE: return a / b;
    case OP_RECIPROCAL: return 1.0 / a;
    case OP_SQRT: return sqrt(a);
    case OP_EXP2: return exp2(k[0] * a);
    case OP_LOG2: return log2(a);
    case OP_EXPM1: return expm1(k[0] * a);
    case OP_EXPREL: return hx_exprel(k[0] * a);
    case OP_LOGREL: return hx_logrel(a);
    case OP_MIN: return hx_min(a, b);
    case OP_MAX: return hx_max(a, b);
    case OP_FLOOR: return floor(a);
    case OP_SELECT: return a < k[0] ? b : c;
    case OP_LOOKUP: return hx_lookup(program->tables + (size_t)k[0], k[1], a);
    case OP_GUARD: return hx_within(b, k[0], k[1]) ? a : k[2];
    case OP_EXCESS: return a + hx_excess(k[0] * b + k[1], k[2]);
    case OP_CHAIN: return a + k[0] * hx_chain(b, c);
    default: return (double)NAN;
  }
}

static void run_steps(const Program* program, size_t count, const double* values) {
  for (size_t i = 0; i < count; ++i) {
    program->slots[i] = compute(program, &program->steps[i], values);
  }
}

static int rate_model(Model* model, const double* values, double* outputs, char* outside) {
  const Program* program = (const Program*)model->own;
  const Counts* counts = program->counts;
  run_steps(program, counts->rating_steps, values);
  for (size_t i = 0; i < model->outputs; ++i) {
    outputs[i] = program->slots[program->results[i]];
  }
  for (uint32_t i = 0; i < counts->checks; ++i) {
    const Check* check = &program->checks[i];
    const int fails = !hx_within(program->slots[check->step], check->low, check->high);
    if (i >= counts->refusals) {
      outside[i - counts->refusals] = (char)fails;
    } else if (fails) {
      return (int)i + 1;
    }
  }
  return 0;
}

static void differentiate_model(Model* model, const double* values, double* derivatives) {
  const Program* program = (const Program*)model->own;
  run_steps(program, program->counts->steps, values);
  for (size_t i = 0; i < model->outputs * model->values; ++i) {
    derivatives[i] = program->slots[program->results[model->outputs + i]];
  }
}

static const char* explain_status(const Model* model, int status) {
  const Program* program = (const Program*)model->own;
  const size_t check = status > 0 ? (size_t)status : program->counts->refusals + (size_t)-status;
  return program->texts[model->values + check];
}

/* Loading. A damaged file must be refused, so every index in it is checked. */

static uint64_t result_count(const Counts* counts) {
  return (uint64_t)counts->outputs * (1 + (uint64_t)counts->values);
}

static int is_sound_step(const Counts* counts, const Step* step) {
  const double* k = step->k;
  if (step->operands[0] >= counts->steps || step->operands[1] >= counts->steps ||
      step->operands[2] >= counts->steps) {
    return 0;
  }
  if (step->op == OP_INPUT) {
    return k[0] >= 0 && k[0] < counts->values;
  }
  return step->op != OP_LOOKUP || (k[0] >= 0 && k[1] >= 1 && k[0] + k[1] <= counts->table_entries);
}

static int has_sound_indices(const Program* program) {
  const Counts* counts = program->counts;
  int sound = 1;
  for (size_t i = 0; i < counts->steps; ++i) {
    sound = sound && is_sound_step(counts, &program->steps[i]);
  }
  for (size_t i = 0; i < counts->checks; ++i) {
    sound = sound && program->checks[i].step < counts->steps;
  }
  for (size_t i = 0; i < result_count(counts); ++i) {
    sound = sound && program->results[i] < counts->steps;
  }
  return sound;
}

static int has_sound_counts(const Counts* counts, size_t size) {
  const uint64_t needed =
      sizeof(Counts) + sizeof(double) * ((uint64_t)counts->values + counts->table_entries) +
      sizeof(Step) * (uint64_t)counts->steps + sizeof(Check) * (uint64_t)counts->checks;
  return counts->values >= INPUT_COUNT && counts->steps > 0 &&
         counts->rating_steps <= counts->steps && counts->refusals <= counts->checks &&
         counts->standing_warnings <= counts->checks - counts->refusals && needed < size &&
         result_count(counts) <= (size - needed) / sizeof(uint64_t);
}

/* Finds the parts of the file that `counts` points to. Returns whether it is whole. */
static int find_parts(Program* program, size_t size) {
  const Counts* counts = program->counts;
  if (size < sizeof(Counts) || !has_sound_counts(counts, size)) {
    return 0;
  }
  const size_t text_count = 1 + (size_t)counts->values + counts->checks;
  const char* end = (const char*)counts + size;
  program->start = (const double*)(counts + 1);
  program->tables = program->start + counts->values;
  program->steps = (const Step*)(program->tables + counts->table_entries);
  program->checks = (const Check*)(program->steps + counts->steps);
  program->results = (const uint64_t*)(program->checks + counts->checks);
  program->texts = (const char**)calloc(text_count, sizeof(const char*));
  program->slots = (double*)calloc(counts->steps, sizeof(double));
  if (program->texts == NULL || program->slots == NULL) {
    return 0;
  }
  const char* text = (const char*)(program->results + result_count(counts));
  for (size_t i = 0; i < text_count; ++i) {
    if (text >= end) {
      return 0;
    }
    program->texts[i] = text;
    text += strlen(text) + 1;
  }
  return text == end && has_sound_indices(program);
}

static void close_model(Model* model) {
  Program* program = (Program*)model->own;
  if (program != NULL) {
    free((void*)program->counts);
    free((void*)program->texts);
    free(program->slots);
    free(program);
  }
}

static int open_model(Model* model, const char* resources, char* why, size_t room) {
  const char* uri = resources != NULL ? resources : "";
  size_t size = 0;
  Program* program = (Program*)calloc(1, sizeof(Program));
  model->own = program;
  if (program != NULL) {
    program->counts = (const Counts*)(void*)read_resource(uri, "model.bin", &size);
  }
  if (program == NULL || program->counts == NULL || !find_parts(program, size)) {
    (void)snprintf(why, room, "model.bin is missing or damaged in the resources at '%s'", uri);
    close_model(model);
    return 0;
  }
  model->guid = program->texts[0];
  model->values = program->counts->values;
  model->outputs = program->counts->outputs;
  model->warnings = program->counts->checks - program->counts->refusals;
  model->standing_warnings = program->counts->standing_warnings;
  model->names = program->texts + 1;
  model->start = program->start;
  return 1;
}

#include "fmi2_functions.h"
