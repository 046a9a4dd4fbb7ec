/* The functions of FMI 2.0, for Model Exchange and for co-simulation. The file that implements
   fmu_model.h includes this header once, at its end. */
#include <math.h>

#include "fmu_instance.h"

/* Returns fmi2Error, and logs the message unless the instance is null. */
static fmi2Status refuse(fmi2Component component, const char* message) {
  return component != NULL ? report(&((Instance*)component)->log, fmi2Error, "%s", message)
                           : fmi2Error;
}

static fmi2Status refuse_null(fmi2Component component) {
  return refuse(component, "an argument is null; it must not be");
}

static fmi2Status refuse_reference(const Instance* self, fmi2ValueReference reference,
                                   const char* wanted) {
  return report(&self->log, fmi2Error, "the value reference is %u; it must be that of %s",
                reference, wanted);
}

/* The status of a call that has nothing to do: fmi2OK, unless the instance is null. */
static fmi2Status accept_call(fmi2Component component) {
  return component != NULL ? fmi2OK : fmi2Error;
}

/* The status of a request for a kind of variable that this FMU lacks. Only a count of 0 is OK. */
static fmi2Status accept_none(fmi2Component component, size_t count) {
  return count == 0
             ? accept_call(component)
             : refuse(component, "this FMU has only Real variables, and no states or events");
}

/* Creating an instance, and logging */

FMI2_Export const char* fmi2GetTypesPlatform(void) { return "default"; }
FMI2_Export const char* fmi2GetVersion(void) { return "2.0"; }

FMI2_Export fmi2Component fmi2Instantiate(const char* name, fmi2Type type, const char* guid,
                                          const char* resources,
                                          const fmi2CallbackFunctions* callbacks, int visible,
                                          int logging) {
  char why[MESSAGE_SIZE] = "";
  Model model = {NULL, 0, 0, 0, 0, NULL, NULL, NULL};
  Log log = {NULL, NULL, name != NULL ? name : "", logging ? ALL_CATEGORIES : 0U};
  Instance* self = NULL;
  (void)visible;
  if (callbacks != NULL) {
    log.logger = callbacks->logger;
    log.environment = callbacks->componentEnvironment;
  }
  if (name == NULL || guid == NULL) {
    report(&log, fmi2Error, "the instance's name or the GUID is null; it must not be");
  } else if (!open_model(&model, resources, why, sizeof why)) {
    report(&log, fmi2Error, "%s", why);
  } else if (strcmp(guid, model.guid) != 0) {
    report(&log, fmi2Error, "the GUID is %s; it must be %s", guid, model.guid);
    close_model(&model);
  } else {
    self = new_instance(&model, &log, type);
    if (self == NULL) {
      report(&log, fmi2Error, "there is not enough memory");
    }
  }
  return self;
}

FMI2_Export void fmi2FreeInstance(fmi2Component component) {
  if (component != NULL) {
    free_instance((Instance*)component);
  }
}

/* With `logging` on, logs only the given categories, or all if none is given. With it off, logs
   nothing, whichever categories are given. */
FMI2_Export fmi2Status fmi2SetDebugLogging(fmi2Component component, int logging, size_t count,
                                           const char* const categories[]) {
  Instance* self = (Instance*)component;
  unsigned chosen = count == 0 ? ALL_CATEGORIES : 0U;
  if (self == NULL || (count > 0 && categories == NULL)) {
    return refuse_null(component);
  }
  for (size_t i = 0; i < count; ++i) {
    const char* category = categories[i] != NULL ? categories[i] : "";
    unsigned known = 0;
    while (known < CATEGORY_COUNT && strcmp(category, CATEGORIES[known]) != 0) {
      ++known;
    }
    if (known == CATEGORY_COUNT) {
      return report(&self->log, fmi2Error, "the log category is '%s'; it must be %s, %s, %s or %s",
                    category, CATEGORIES[0], CATEGORIES[1], CATEGORIES[2], CATEGORIES[3]);
    }
    chosen |= known == 0 ? (unsigned)ALL_CATEGORIES : 1U << known;
  }
  self->log.logged = logging ? chosen : 0U;
  return fmi2OK;
}

FMI2_Export fmi2Status fmi2Reset(fmi2Component component) {
  if (component != NULL) {
    reset_instance((Instance*)component);
  }
  return accept_call(component);
}

/* Values and derivatives */

FMI2_Export fmi2Status fmi2GetReal(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, double values[]) {
  Instance* self = (Instance*)component;
  if (self == NULL || (count > 0 && (references == NULL || values == NULL))) {
    return refuse_null(component);
  }
  for (size_t i = 0; i < count; ++i) {
    if (is_value(self, references[i])) {
      values[i] = self->values[value_index(self, references[i])];
    } else if (is_output(self, references[i])) {
      const fmi2Status status = rate_instance(self);
      if (status != fmi2OK) {
        return status;
      }
      values[i] = self->outputs[references[i] - INPUT_COUNT];
    } else {
      return refuse_reference(self, references[i], "a variable of this FMU");
    }
  }
  return fmi2OK;
}

FMI2_Export fmi2Status fmi2SetReal(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, const double values[]) {
  Instance* self = (Instance*)component;
  if (self == NULL || (count > 0 && (references == NULL || values == NULL))) {
    return refuse_null(component);
  }
  for (size_t i = 0; i < count; ++i) {
    if (!is_value(self, references[i])) {
      return refuse_reference(self, references[i], "an input or a parameter");
    }
    double* value = &self->values[value_index(self, references[i])];
    if (*value != values[i]) {
      *value = values[i];
      self->rated = self->differentiated = 0;
    }
  }
  return fmi2OK;
}

FMI2_Export fmi2Status fmi2GetDirectionalDerivative(fmi2Component component,
                                                    const fmi2ValueReference unknowns[],
                                                    size_t unknown_count,
                                                    const fmi2ValueReference knowns[],
                                                    size_t known_count, const double direction[],
                                                    double changes[]) {
  Instance* self = (Instance*)component;
  if (self == NULL || (unknown_count > 0 && (unknowns == NULL || changes == NULL)) ||
      (known_count > 0 && (knowns == NULL || direction == NULL))) {
    return refuse_null(component);
  }
  if (rate_instance(self) != fmi2OK) {
    return fmi2Error;
  }
  for (size_t i = 0; i < unknown_count; ++i) {
    if (!is_output(self, unknowns[i])) {
      return refuse_reference(self, unknowns[i], "an output");
    }
    changes[i] = 0.0;
    for (size_t j = 0; j < known_count; ++j) {
      if (!is_value(self, knowns[j])) {
        return refuse_reference(self, knowns[j], "an input or a parameter");
      }
      if (direction[j] != 0.0) {
        changes[i] += direction[j] * derivative_of(self, unknowns[i], knowns[j]);
      }
    }
    if (!(fabs(changes[i]) < HUGE_VAL)) {
      return report_at_values(self, fmi2Error, "an output has no finite derivative");
    }
  }
  return fmi2OK;
}

/* Steps */

FMI2_Export fmi2Status fmi2DoStep(fmi2Component component, double time, double step, int final) {
  (void)time, (void)step, (void) final;
  const fmi2Status status = component != NULL ? finish_step((Instance*)component) : fmi2Error;
  /* A warning is only logged, and not returned. FMI 2.0.5, 4.2.2, does not list fmi2Warning for a
     step, and some simulators stop at it. */
  return status == fmi2Warning ? fmi2OK : status;
}

FMI2_Export fmi2Status fmi2CompletedIntegratorStep(fmi2Component component, int final, int* event,
                                                   int* terminate) {
  (void) final;
  if (component == NULL || event == NULL || terminate == NULL) {
    return refuse_null(component);
  }
  *event = *terminate = 0;
  return finish_step((Instance*)component);
}

FMI2_Export fmi2Status fmi2NewDiscreteStates(fmi2Component component, fmi2EventInfo* events) {
  const fmi2EventInfo none = {0, 0, 0, 0, 0, 0.0};
  if (component == NULL || events == NULL) {
    return refuse_null(component);
  }
  *events = none;
  return fmi2OK;
}

/* The FMU's state, which is just its inputs and parameters */

static size_t state_size(fmi2Component component) {
  return ((Instance*)component)->model.values * sizeof(double);
}

/* Copies `values` into *state, which is allocated first if it is null. */
static fmi2Status store_state(fmi2Component component, const void* values, fmi2FMUstate* state) {
  if (*state == NULL) {
    *state = malloc(state_size(component));
  }
  if (*state == NULL) {
    return refuse(component, "there is not enough memory");
  }
  memcpy(*state, values, state_size(component));
  return fmi2OK;
}

FMI2_Export fmi2Status fmi2GetFMUstate(fmi2Component component, fmi2FMUstate* state) {
  if (component == NULL || state == NULL) {
    return refuse_null(component);
  }
  return store_state(component, ((Instance*)component)->values, state);
}

FMI2_Export fmi2Status fmi2SetFMUstate(fmi2Component component, fmi2FMUstate state) {
  if (component == NULL || state == NULL) {
    return refuse_null(component);
  }
  set_values((Instance*)component, state);
  return fmi2OK;
}

FMI2_Export fmi2Status fmi2FreeFMUstate(fmi2Component component, fmi2FMUstate* state) {
  if (state != NULL) {
    free(*state);
    *state = NULL;
  }
  return accept_call(component);
}

FMI2_Export fmi2Status fmi2SerializedFMUstateSize(fmi2Component component, fmi2FMUstate state,
                                                  size_t* size) {
  (void)state;
  if (component == NULL || size == NULL) {
    return refuse_null(component);
  }
  *size = state_size(component);
  return fmi2OK;
}

FMI2_Export fmi2Status fmi2SerializeFMUstate(fmi2Component component, fmi2FMUstate state,
                                             char bytes[], size_t size) {
  if (component == NULL || state == NULL || bytes == NULL) {
    return refuse_null(component);
  }
  if (size < state_size(component)) {
    return refuse(component, "the buffer is too small for the state");
  }
  memcpy(bytes, state, state_size(component));
  return fmi2OK;
}

FMI2_Export fmi2Status fmi2DeSerializeFMUstate(fmi2Component component, const char bytes[],
                                               size_t size, fmi2FMUstate* state) {
  if (component == NULL || bytes == NULL || state == NULL) {
    return refuse_null(component);
  }
  if (size != state_size(component)) {
    return refuse(component, "these bytes are not a state of this FMU");
  }
  return store_state(component, bytes, state);
}

/* The remaining functions have nothing to do. C99 requires names for their unused arguments. */
/* NOLINTBEGIN(misc-unused-parameters, readability-non-const-parameter) */
#if defined(__GNUC__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
#endif
/* clang-format off */
FMI2_Export fmi2Status fmi2SetupExperiment(fmi2Component c, int has_tolerance, double tolerance, double start, int has_stop, double stop) { return accept_call(c); }
FMI2_Export fmi2Status fmi2EnterInitializationMode(fmi2Component c) { return accept_call(c); }
FMI2_Export fmi2Status fmi2ExitInitializationMode(fmi2Component c) { return accept_call(c); }
FMI2_Export fmi2Status fmi2EnterEventMode(fmi2Component c) { return accept_call(c); }
FMI2_Export fmi2Status fmi2EnterContinuousTimeMode(fmi2Component c) { return accept_call(c); }
FMI2_Export fmi2Status fmi2SetTime(fmi2Component c, double time) { return accept_call(c); }
FMI2_Export fmi2Status fmi2Terminate(fmi2Component c) { return accept_call(c); }

FMI2_Export fmi2Status fmi2GetInteger(fmi2Component c, const fmi2ValueReference r[], size_t n, int x[]) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2GetBoolean(fmi2Component c, const fmi2ValueReference r[], size_t n, int x[]) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2GetString(fmi2Component c, const fmi2ValueReference r[], size_t n, const char* x[]) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2SetInteger(fmi2Component c, const fmi2ValueReference r[], size_t n, const int x[]) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2SetBoolean(fmi2Component c, const fmi2ValueReference r[], size_t n, const int x[]) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2SetString(fmi2Component c, const fmi2ValueReference r[], size_t n, const char* const x[]) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2SetContinuousStates(fmi2Component c, const double x[], size_t n) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2GetContinuousStates(fmi2Component c, double x[], size_t n) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component c, double x[], size_t n) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2GetDerivatives(fmi2Component c, double x[], size_t n) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2GetEventIndicators(fmi2Component c, double x[], size_t n) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2SetRealInputDerivatives(fmi2Component c, const fmi2ValueReference r[], size_t n, const int order[], const double x[]) { return accept_none(c, n); }
FMI2_Export fmi2Status fmi2GetRealOutputDerivatives(fmi2Component c, const fmi2ValueReference r[], size_t n, const int order[], double x[]) { return accept_none(c, n); }

/* A step is never left pending or discarded, so there is none to cancel or to ask about. */
FMI2_Export fmi2Status fmi2CancelStep(fmi2Component c) { return fmi2Error; }
FMI2_Export fmi2Status fmi2GetStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Status* x) { return fmi2Discard; }
FMI2_Export fmi2Status fmi2GetRealStatus(fmi2Component c, const fmi2StatusKind kind, double* x) { return fmi2Discard; }
FMI2_Export fmi2Status fmi2GetIntegerStatus(fmi2Component c, const fmi2StatusKind kind, int* x) { return fmi2Discard; }
FMI2_Export fmi2Status fmi2GetBooleanStatus(fmi2Component c, const fmi2StatusKind kind, int* x) { return fmi2Discard; }
FMI2_Export fmi2Status fmi2GetStringStatus(fmi2Component c, const fmi2StatusKind kind, const char** x) { return fmi2Discard; }
/* clang-format on */
#if defined(__GNUC__)
#pragma GCC diagnostic pop
#endif
/* NOLINTEND(misc-unused-parameters, readability-non-const-parameter) */
