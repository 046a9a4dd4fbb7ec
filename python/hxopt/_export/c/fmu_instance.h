/* The state and the log of one FMU instance: an exchanger in a simulation. It has no dynamics, so
   its outputs follow its inputs at once. FMI's value references number the four inputs from 0, then
   the outputs, and then the parameters. Here, "values" are the inputs and the parameters. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2_types.h"
#include "fmu_model.h"

enum { MESSAGE_SIZE = 2048 };

/* The log's categories. The index of each of the last three is its fmi2Status. */
static const char* const CATEGORIES[] = {"logAll", "logStatusWarning", "logStatusDiscard",
                                         "logStatusError"};
enum { CATEGORY_COUNT = 4, ALL_CATEGORIES = 15 };

typedef struct {
  void (*logger)(void*, const char*, fmi2Status, const char*, const char*, ...);
  void* environment;
  const char* name;
  unsigned logged; /* a bit for each category */
} Log;

typedef struct {
  Log log;
  char* name;
  fmi2Type type;
  Model model;
  double* values;      /* as the host set them */
  double* used;        /* as the model gets them: a negative flow becomes 0 */
  double* outputs;     /* these and `status` are up to date if `rated` */
  double* derivatives; /* up to date if `differentiated` */
  int status;
  int rated;
  int differentiated;
  char* outside; /* whether each warning applies */
  char* warned;  /* whether each was logged: first that of a negative flow, then the model's */
} Instance;

/* Logs a message if its category is on, and returns the status. */
static fmi2Status report(const Log* log, fmi2Status status, const char* format, ...) {
  char text[MESSAGE_SIZE];
  char escaped[2 * MESSAGE_SIZE];
  size_t used = 0;
  va_list arguments;
  if (log->logger == NULL || (log->logged & (1U << (unsigned)status)) == 0) {
    return status;
  }
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  /* The logger treats the text as a format, so each % and # must be doubled. */
  for (const char* letter = text; *letter != '\0'; ++letter) {
    escaped[used++] = *letter;
    if (*letter == '%' || *letter == '#') {
      escaped[used++] = *letter;
    }
  }
  escaped[used] = '\0';
  log->logger(log->environment, log->name, status, CATEGORIES[status], escaped);
  return status;
}

/* Like `report`, but appends each input and parameter that differs from its start value. */
static fmi2Status report_at_values(const Instance* self, fmi2Status status, const char* message) {
  char list[MESSAGE_SIZE / 2] = "";
  for (size_t i = 0; i < self->model.values; ++i) {
    const size_t used = strlen(list);
    if (self->values[i] != self->model.start[i]) {
      (void)snprintf(list + used, sizeof list - used, "%s%s = %g", used > 0 ? ", " : "; at ",
                     self->model.names[i], self->values[i]);
    }
  }
  return report(&self->log, status, "%s%s", message, list);
}

static void set_values(Instance* self, const void* values) {
  memcpy(self->values, values, self->model.values * sizeof(double));
  self->rated = self->differentiated = 0;
}

static void reset_instance(Instance* self) {
  set_values(self, self->model.start);
  memset(self->warned, 0, self->model.warnings + 1);
}

static void free_instance(Instance* self) {
  close_model(&self->model);
  free(self->name);
  free(self->values);
  free(self->warned);
  free(self);
}

/* Returns an instance that owns the open model. If memory runs out, it closes the model and returns
   null. */
static Instance* new_instance(Model* model, const Log* log, fmi2Type type) {
  const size_t values = model->values;
  const size_t name_size = strlen(log->name) + 1;
  Instance* self = (Instance*)calloc(1, sizeof(Instance));
  if (self == NULL) {
    close_model(model);
    return NULL;
  }
  self->model = *model;
  self->type = type;
  self->name = (char*)malloc(name_size);
  self->values = (double*)calloc((2 * values) + (model->outputs * (1 + values)), sizeof(double));
  self->warned = (char*)malloc((2 * model->warnings) + 1);
  if (self->name == NULL || self->values == NULL || self->warned == NULL) {
    free_instance(self);
    return NULL;
  }
  memcpy(self->name, log->name, name_size);
  self->log = *log;
  self->log.name = self->name;
  self->outside = self->warned + model->warnings + 1;
  self->used = self->values + values;
  self->outputs = self->used + values;
  self->derivatives = self->outputs + model->outputs;
  reset_instance(self);
  return self;
}

static int is_output(const Instance* self, fmi2ValueReference reference) {
  return reference >= INPUT_COUNT && reference - INPUT_COUNT < self->model.outputs;
}

static int is_value(const Instance* self, fmi2ValueReference reference) {
  return reference < self->model.values + self->model.outputs && !is_output(self, reference);
}

/* The index in `values` of an input or a parameter. */
static size_t value_index(const Instance* self, fmi2ValueReference reference) {
  return reference < INPUT_COUNT ? reference : reference - self->model.outputs;
}

/* Whether values[index] is a mass flow, and is negative. */
static int flows_back(const Instance* self, size_t index) {
  return (index == HOT_FLOW || index == COLD_FLOW) && self->values[index] < 0.0;
}

/* Brings the outputs up to date. If the values cannot be rated, it returns fmi2Error or, for Model
   Exchange, fmi2Discard, which lets the solver try a smaller step. */
static fmi2Status rate_instance(Instance* self) {
  if (!self->rated) {
    for (size_t i = 0; i < self->model.values; ++i) {
      self->used[i] = flows_back(self, i) ? 0.0 : self->values[i];
    }
    self->status = rate_model(&self->model, self->used, self->outputs, self->outside);
    self->rated = 1;
  }
  if (self->status == 0) {
    return fmi2OK;
  }
  return report_at_values(self, self->type == fmi2ModelExchange ? fmi2Discard : fmi2Error,
                          explain_status(&self->model, self->status));
}

/* Logs a warning and returns fmi2Warning, but only the first time. `warning` indexes `warned`. */
static fmi2Status warn_once(Instance* self, size_t warning, const char* message) {
  if (self->warned[warning]) {
    return fmi2OK;
  }
  self->warned[warning] = 1;
  return report_at_values(self, fmi2Warning, message);
}

/* Ends a step. Warnings are given here, and not for the values that a solver only tries. */
static fmi2Status finish_step(Instance* self) {
  fmi2Status status = fmi2OK;
  if (rate_instance(self) != fmi2OK) {
    return fmi2Error;
  }
  if (flows_back(self, HOT_FLOW) || flows_back(self, COLD_FLOW)) {
    status = warn_once(self, 0, "a mass flow is below 0, and counts as standing still");
  }
  /* No heat passes while a stream stands still, so the correlations' ranges do not matter. */
  const int still = self->used[HOT_FLOW] == 0.0 || self->used[COLD_FLOW] == 0.0;
  const size_t count = still ? self->model.standing_warnings : self->model.warnings;
  for (size_t i = 1; i <= count; ++i) {
    if (self->outside[i - 1] &&
        warn_once(self, i, explain_status(&self->model, -(int)i)) != fmi2OK) {
      status = fmi2Warning;
    }
  }
  return status;
}

/* Returns d(output) / d(by), where `by` is an input or a parameter. Rate the instance first. */
static double derivative_of(Instance* self, fmi2ValueReference output, fmi2ValueReference by) {
  const size_t index = value_index(self, by);
  if (!self->differentiated) {
    differentiate_model(&self->model, self->used, self->derivatives);
    self->differentiated = 1;
  }
  if (flows_back(self, index)) {
    return 0.0;
  }
  return self->derivatives[((output - INPUT_COUNT) * self->model.values) + index];
}
