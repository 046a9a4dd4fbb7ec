/* Implements fmu_model.h by calling the generated model.c. Before all.c includes this header, it
   includes model.c and defines the constants whose names start with FMU_. */
#include <stdio.h>
#include <stdlib.h>

#include "fmu_model.h"

static int open_model(Model* model, const char* resources, char* why, size_t room) {
  (void)resources;
  model->own = malloc(MODEL_WORK * sizeof(double));
  if (model->own == NULL) {
    (void)snprintf(why, room, "there is not enough memory");
    return 0;
  }
  model->guid = FMU_GUID;
  model->values = MODEL_INPUTS;
  model->outputs = MODEL_OUTPUTS;
  model->warnings = MODEL_WARNINGS;
  model->standing_warnings = FMU_STANDING_WARNINGS;
  model->names = FMU_NAMES;
  model->start = model_defaults();
  return 1;
}

static void close_model(Model* model) { free(model->own); }

static int rate_model(Model* model, const double* values, double* outputs, char* outside) {
  (void)model;
  const int status = model_check(values, outputs, outside);
  return status > 0 ? status : 0;
}

static void differentiate_model(Model* model, const double* values, double* derivatives) {
  model_differentiate(values, derivatives, (double*)model->own);
}

static const char* explain_status(const Model* model, int status) {
  (void)model;
  return model_message(status);
}
