/* The interface between the FMI functions and an exchanger's model. It has two implementations:
   compiled_model.h, which calls generated C, and the interpreter in hxopt's prebuilt binary. */
#ifndef HXOPT_FMU_MODEL_H
#define HXOPT_FMU_MODEL_H

#include <stddef.h>

/* The first values of every model are these four inputs. Its parameters follow. */
enum { HOT_FLOW, HOT_TEMPERATURE, COLD_FLOW, COLD_TEMPERATURE, INPUT_COUNT };

typedef struct {
  const char* guid;
  size_t values; /* the number of inputs and parameters */
  size_t outputs;
  size_t warnings;          /* their number; warning i has the status -(i + 1) */
  size_t standing_warnings; /* how many, from the first, apply even if a stream has no flow */
  const char* const* names; /* of the values */
  const double* start;
  void* own; /* the implementation's private data */
} Model;

/* Fills in `model`. On failure it returns 0, and writes the reason to `why`, a buffer of `room`
   bytes. `resources` is the URI of the FMU's folder of that name, and may be null. */
static int open_model(Model* model, const char* resources, char* why, size_t room);
static void close_model(Model* model);

/* Returns a status above 0 if there is no rating. Otherwise it returns 0, and sets outside[i] to
   whether the warning with the status -(i + 1) applies. */
static int rate_model(Model* model, const double* values, double* outputs, char* outside);

/* Writes the row-major Jacobian, with a row for each output and a column for each value. */
static void differentiate_model(Model* model, const double* values, double* derivatives);

/* Returns the message for a status: a refusal if it is above 0, and a warning if it is below. */
static const char* explain_status(const Model* model, int status);

#endif
