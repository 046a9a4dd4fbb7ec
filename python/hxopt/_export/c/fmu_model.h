/* What an FMU needs from its model. Two files provide it: compiled_model.h, around generated C, and
   the interpreter in the binary that comes with hxopt. */
#ifndef HXOPT_FMU_MODEL_H
#define HXOPT_FMU_MODEL_H

#include <stddef.h>

/* The first values of every model are these four inputs. Its parameters follow. */
enum { HOT_FLOW, HOT_TEMPERATURE, COLD_FLOW, COLD_TEMPERATURE, INPUT_COUNT };

typedef struct {
  const char* guid;
  size_t values; /* the inputs and the parameters */
  size_t outputs;
  size_t warnings;          /* a status that warns is from -1 to minus this */
  size_t standing_warnings; /* the first so many of them matter even if a stream stands still */
  const char* const* names; /* of the values */
  const double* start;
  void* own; /* for the provider */
} Model;

/* Returns 0 if it cannot, with the reason in `why`. `resources` is a URI, and may be null. */
static int open_model(Model* model, const char* resources, char* why, size_t room);
static void close_model(Model* model);

/* Returns a status above 0 if there is no rating. Otherwise it returns 0, and sets outside[i] to
   whether the warning with the status -(i + 1) applies. */
static int rate_model(Model* model, const double* values, double* outputs, char* outside);

/* Gives the derivatives of the first output by each value, then those of the second, and so on. */
static void differentiate_model(Model* model, const double* values, double* derivatives);

/* A status in words. */
static const char* explain_status(const Model* model, int status);

#endif
