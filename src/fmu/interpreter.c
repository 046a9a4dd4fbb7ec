/* The binary of an FMU that was written without a compiler. It interprets the same list of
   operations that the FMU's sources spell out in C, from resources/model.bin.

   _export/fmu_program.py writes that file. Its parts are in the order of `Program`'s members. Each
   FMU has its own copy of this binary, so the format may change with any release. */
#include <math.h>
#include <stdint.h>

#include "fmu_model.h"
#include "resource.h"
#include "steps.h"

typedef struct Step Step;

/* The header of model.bin, which gives the size of each part. */
typedef struct {
  uint32_t values, outputs, table_entries; /* the values are the inputs and the parameters */
  uint32_t rating_steps; /* this many steps compute the outputs; the rest add derivatives */
  uint32_t steps, checks, refusals, standing_warnings;
} Counts;

/* The condition low <= result of a step <= high. The first `refusals` checks refuse the rating if
   they fail, and the others only warn. */
typedef struct {
  uint64_t step;
  double low, high;
} Check;

/* A loaded model. The members up to `results` point into the bytes of model.bin. */
typedef struct {
  const Counts* counts; /* the start of the file */
  const double* start;  /* the initial value of each input and parameter */
  const double* tables;
  const Step* steps;
  const Check* checks;
  const uint64_t* results; /* the step of each output, and then of each derivative */
  const char** texts;      /* the GUID, the values' names, and each check's message */
  double* slots;           /* the result of each step */
} Program;

/* Evaluating. fmu_model.h documents these functions, and also open_model and close_model. */

static int rate_model(Model* model, const double* values, double* outputs, char* outside) {
  const Program* program = (const Program*)model->own;
  const Counts* counts = program->counts;
  run_steps(program->steps, counts->rating_steps, values, program->tables, program->slots);
  for (size_t i = 0; i < model->outputs; ++i) {
    outputs[i] = program->slots[program->results[i]];
  }
  for (uint32_t i = 0; i < counts->checks; ++i) {
    const Check* check = &program->checks[i];
    const double value = program->slots[check->step];
    const int fails = !(value >= check->low && value <= check->high);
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
  run_steps(program->steps, program->counts->steps, values, program->tables, program->slots);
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

/* Returns the length of `results`: each output, and its derivative by each value. */
static uint64_t result_count(const Counts* counts) {
  return (uint64_t)counts->outputs * (1 + (uint64_t)counts->values);
}

static int has_valid_indices(const Program* program) {
  const Counts* counts = program->counts;
  int valid = 1;
  for (size_t i = 0; i < counts->steps; ++i) {
    valid = valid &&
            is_valid_step(&program->steps[i], counts->steps, counts->values, counts->table_entries);
  }
  for (size_t i = 0; i < counts->checks; ++i) {
    valid = valid && program->checks[i].step < counts->steps;
  }
  for (size_t i = 0; i < result_count(counts); ++i) {
    valid = valid && program->results[i] < counts->steps;
  }
  return valid;
}

/* Returns whether the counts are consistent, and the parts fit in a file of `size` bytes. */
static int has_valid_counts(const Counts* counts, size_t size) {
  const uint64_t needed =
      sizeof(Counts) + sizeof(double) * ((uint64_t)counts->values + counts->table_entries) +
      sizeof(Step) * (uint64_t)counts->steps + sizeof(Check) * (uint64_t)counts->checks;
  return counts->values >= INPUT_COUNT && counts->steps > 0 &&
         counts->rating_steps <= counts->steps && counts->refusals <= counts->checks &&
         counts->standing_warnings <= counts->checks - counts->refusals && needed < size &&
         result_count(counts) <= (size - needed) / sizeof(uint64_t);
}

/* Points the program's members at the parts of the file. Returns whether the file is valid. */
static int find_parts(Program* program, size_t size) {
  const Counts* counts = program->counts;
  if (size < sizeof(Counts) || !has_valid_counts(counts, size)) {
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
  return text == end && has_valid_indices(program);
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
