/* Rates an exported design at three flows. Usage: rate_c MODEL */
#include <hxopt.h>
#include <stdio.h>

int main(int argc, char** argv) {
  hxopt_model* model = NULL;
  hxopt_evaluator* evaluator = NULL;
  hxopt_error error;
  hxopt_status status = hxopt_load(argc > 1 ? argv[1] : "model.txt", &model, &error);
  if (status == HXOPT_OK) {
    status = hxopt_prepare(model, "hot.mass_flow", "duty, hot_pressure_drop", &evaluator, &error);
  }
  hxopt_free_model(model);
  if (status != HXOPT_OK) {
    fprintf(stderr, "%s\n", error.message);
    return 1;
  }

  const double flows[3] = {0, 0.8, 1.66};
  double results[3][2];
  status = hxopt_evaluate(evaluator, 3, flows, &results[0][0]);
  for (int i = 0; i < 3; ++i) {
    printf("%.17g %.17g %.17g\n", flows[i], results[i][0], results[i][1]);
  }
  hxopt_free_evaluator(evaluator);
  return status;
}
