#include "global/enumeration.hpp"

#include <array>

namespace hxopt::global {

double enumeration_work(const Tape& tape, const Box& box) {
  if (!tape.scoring_program) {
    return kInfinity;
  }
  double work = tape.scoring_program->work();
  for (std::size_t i = 0; i < tape.scoring_program->input_count(); ++i) {
    work *= tape.ranges[i].count_within(box.variables[i].low, box.variables[i].high);
  }
  return work;
}

RatedDesign enumerate(const Tape& tape, const Box& box) {
  if (!tape.scoring_program) {
    return {};
  }
  // The program takes the design's variables, and gives the objective and the violation.
  const std::size_t size = tape.scoring_program->input_count();
  const auto stride = static_cast<std::ptrdiff_t>(size);
  std::vector<double> low, high;
  for (const Interval& interval : box.variables) {
    low.push_back(interval.low);
    high.push_back(interval.high);
  }
  const std::vector<double> designs =
      every_design({tape.ranges.begin(), tape.ranges.begin() + stride}, low, high);
  const std::size_t count = designs.size() / size;
  std::vector<Column<const double>> inputs(size);
  for (std::size_t i = 0; i < size; ++i) {
    inputs[i] = {&designs[i], stride};
  }
  std::vector<double> objectives(count), violations(count);
  const std::array<Column<double>, 2> outputs = {{{objectives.data(), 1}, {violations.data(), 1}}};
  tape.scoring_program->run(inputs.data(), outputs.data(), count, /*threads=*/1);

  RatedDesign best;
  for (std::size_t row = 0; row < count; ++row) {
    const double objective = tape.maximize ? -objectives[row] : objectives[row];
    if (violations[row] == 0 && objective < best.objective) {
      best = {objective, {&designs[row * size], &designs[row * size] + size}};
    }
  }
  return best;
}

}  // namespace hxopt::global
