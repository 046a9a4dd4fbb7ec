// Sizing through the C API.
#include <thread>

#include "api.hpp"

namespace {

using hxopt::Evaluator;
using hxopt::Model;
using hxopt::Optimizer;

void test_optimizer() {
  Model model = Model::load(STORED "model-2-search.txt");
  CHECK(model.variables().size() == 7);
  const Optimizer sized(model, {"limits.duty.min", "hot.mass_flow"},
                        {"annual_cost", "hot_layers", "fin_thickness", "duty"});
  const Values best = sized({1069.8e3, 1.66}).outputs;
  CHECK(near(best[0], 927.5, 1e-3) && best[1] == 71 && best[2] == 2e-4);
  CHECK(near(best[3], 1069.8e3, 1e-9));

  Values other;
  std::thread beside([&] { other = sized({1069.8e3, 1.66}).outputs; });
  CHECK(sized({900e3, 1.66}).outputs[0] < best[0]);
  beside.join();
  CHECK(other == best);

  Values y(4);
  hxopt_error error;
  CHECK(hxopt_optimize(sized.get(), Values{1300e3, 1.66}.data(), y.data(), &error) ==
        HXOPT_INFEASIBLE);
  CHECK(has(error.message, "below the minimum of 1.3e+06 W") && y[3] > 1200e3);
  CHECK(hxopt_optimize(sized.get(), Values{1e6, -1}.data(), y.data(), &error) == HXOPT_CANNOT_RATE);
  CHECK(has(error.message, "hot.mass_flow must be") && std::isnan(y[0]));
  CHECK(has(error_message_of([&] { sized({std::nan(""), 1}); }), "limits.duty.min is nan"));
  CHECK(hxopt_optimize(sized.get(), nullptr, y.data(), nullptr) == HXOPT_BAD_INPUT);
  CHECK(hxopt_optimize(nullptr, y.data(), y.data(), nullptr) == HXOPT_BAD_INPUT);

  model.set("hot_layers", 60);
  CHECK(model.variables().size() == 6);
  CHECK(Optimizer(model, {}, {"annual_cost"})({}).outputs[0] > best[0]);
  CHECK(Optimizer(model, {"limits.mass.max"}, {"mass"})({150}).outputs[0] < 150.001);
  const Optimizer shortened(model, {"limits.hot_length.max"}, {"hot_length", "annual_cost"});
  CHECK(shortened({1}).outputs[0] > 0.6 && near(shortened({0.6}).outputs[0], 0.6, 1e-8));
  CHECK(has(error_message_of([&] { Optimizer(model, {"limits.duty"}, {"duty"}); }),
            "limits.duty.min"));
  CHECK(
      has(error_message_of([&] { Optimizer(model, {"limits.dutty.min"}, {"duty"}); }), "unknown"));
  CHECK(has(error_message_of([] { Optimizer(preliminary(), {}, {"duty"}); }), "no objective"));
  const Model fixed = Model::parse("hxopt-model 2\nexchanger plate-fin\nminimize area\nend");
  CHECK(has(error_message_of([&] { Optimizer(fixed, {}, {"duty"}); }), "searches nothing"));
  for (const char* line : {"search hot_layers range 1.5 3", "search fin_height choices 2 1",
                           "search fin_height range -1 1", "search fin_height between 1 2",
                           "search fin_height range 1", "minimize area\nmaximize duty"}) {
    const std::string text = std::string("hxopt-model 2\nexchanger plate-fin\n") + line + "\nend";
    CHECK(has(error_message_of([&] { Model::parse(text); }), "line "));
  }
}

void test_formulas_and_points() {
  Model model = Model::load(STORED "model-2-formulas.txt");
  std::vector<std::string> names;
  for (const hxopt_field& variable : model.variables()) {
    names.emplace_back(variable.name);
  }
  const Values design = Optimizer(model, {}, names)({}).outputs;
  for (std::size_t i = 0; i < names.size(); ++i) {
    model.set(names[i], design[i]);
  }
  const Evaluator rate(
      model, {"hot.mass_flow", "parameters.metal_price"},
      {"price", "mass", "duty", "night.duty", "d(price)/d(parameters.metal_price)"});
  CHECK(near(rate({1.66, 6})[0], 1501.5045, 1e-6));
  const Values y = rate({1, 7});
  CHECK(near(y[0], 800 + 7 * y[1] + 35 * design.back(), 1e-14));
  CHECK(near(y[2], y[3], 1e-13) && near(y[4], y[1], 1e-14));
  CHECK(has(error_message_of([&] { rate({0, 6}); }), "outputs.dearness has no value"));
  CHECK(Evaluator(model, {"hot.mass_flow"}, {"duty"})({0})[0] == 0);
}

/// A search may not choose a layout with more tubes than the estimate, but an existing one may
/// have a few more.
void test_a_layout_that_is_fixed_counts_as_existing() {
  Model model = Model::load(STORED "model-2-options.txt");
  model.choose("layout", "triangular");
  model.set("tube_passes", 1);
  const Evaluator fill(model, {"tube_count", "tube_length", "baffle_count"}, {"tube_fill"});
  model.set("tube_count", std::floor(1.05 * 100 / fill({100, 4, 10})[0]));
  double cost = 0;
  CHECK(hxopt_optimize(Optimizer(model, {}, {"total_cost"}).get(), nullptr, &cost, nullptr) ==
        HXOPT_OUT_OF_RANGE);
}

}  // namespace

int main() {
  test_optimizer();
  test_formulas_and_points();
  test_a_layout_that_is_fixed_counts_as_existing();
  return failures == 0 ? 0 : 1;
}
