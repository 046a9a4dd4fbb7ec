// Rates an exported design at three flows. Usage: rate_cpp MODEL
#include <hxopt.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  const auto model = hxopt::Model::load(argc > 1 ? argv[1] : "model.txt");
  const hxopt::Evaluator rate(model, {"hot.mass_flow"}, {"duty", "hot_pressure_drop"});
  std::cout.precision(17);
  for (const double flow : {0.0, 0.8, 1.66}) {
    const auto results = rate({flow});
    std::cout << flow << ' ' << results[0] << ' ' << results[1] << '\n';
  }
} catch (const hxopt::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
