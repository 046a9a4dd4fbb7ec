// Binds the operations that metaheuristics apply to their populations. These are arrays of shape
// (runs, members, variables), whose short last axis would make NumPy slow.
#include "search/population.hpp"

#include "backend/vector/dispatch.hpp"
#include "bindings.hpp"
#include "search/run_tracker.hpp"
#include "search/swarm.hpp"

namespace hxopt::python {
namespace {

/// A C-ordered float64 array that is changed in place, and so must not be a copy.
using InPlace = py::array_t<double, py::array::c_style>;

/// Returns a copy of the positions clipped to [0, 1], or None if any is NaN.
py::object clamp_to_unit_cube(const Dense& positions) {
  Dense result(std::vector<py::ssize_t>(positions.shape(), positions.shape() + positions.ndim()));
  const bool has_no_nan = active_kernels().clamp_to_unit_cube(positions.data(), size_of(positions),
                                                              result.mutable_data());
  return has_no_nan ? py::object(result) : py::object(py::none());
}

/// Replaces each kept member, in place, with the offered member of the same index if that is no
/// worse.
void keep_better(InPlace& kept, InPlace& kept_fitness, const Dense& offered,
                 const Dense& offered_fitness) {
  expect(kept.ndim() == 3 && offered.size() == kept.size() &&
             offered_fitness.size() == kept_fitness.size() &&
             kept_fitness.size() * kept.shape(2) == kept.size(),
         "the two populations differ in shape");
  hxopt::keep_better(kept.mutable_data(), {kept_fitness.mutable_data(), size_of(kept_fitness)},
                     offered.data(), offered_fitness.data(), extent(kept, 2));
}

/// Gathers members by index. For a 2-D index, result[run, i] = values[run, index[run, i]]. For a
/// 3-D index, result[run, i, k] = values[run, index[run, i, k], k].
template <class Array>
Array pick_from(const Array& values, const Indices& index) {
  const bool by_variable = index.ndim() == 3;
  expect((values.ndim() == 2 || values.ndim() == 3) && index.ndim() >= 2 &&
             index.ndim() <= values.ndim() && index.shape(0) == values.shape(0) &&
             (!by_variable || index.shape(2) == values.shape(2)),
         "pick takes values of (runs, members) or (runs, members, variables), and indices of "
         "(runs, n) or (runs, n, variables)");
  const std::size_t runs = extent(index, 0), count = extent(index, 1), members = extent(values, 1);
  const std::size_t width = values.ndim() == 3 ? extent(values, 2) : 1;
  const std::size_t entries = by_variable ? count * width : count;
  expect(are_valid_indices({index.data(), size_of(index)}, members),
         "an index lies outside the population");
  Array result = values.ndim() == 3 ? Array({runs, count, width}) : Array({runs, count});
  auto* const out = result.mutable_data();
  for (std::size_t run = 0; run < runs; ++run) {
    hxopt::pick(values.data() + (run * members * width), {index.data() + (run * entries), entries},
                width, by_variable, out + (run * count * width));
  }
  return result;
}

/// Calls `pick_from`, so that signed integers stay integers and anything else becomes float64.
py::array pick(const py::array& values, const Indices& index) {
  if (values.dtype().kind() == 'i') {
    return pick_from(Indices(values), index);
  }
  return pick_from(Dense(values), index);
}

/// Summarises each run's members in `count` groups, as `labels` assigns them. Returns the arrays of
/// a `GroupSummary`, each of shape (runs, count).
py::tuple group_summaries(const Dense& values, const Indices& labels, std::size_t count) {
  expect(values.ndim() == 2 && labels.size() == values.size() && count > 0,
         "summarise_groups takes values and labels of (runs, members)");
  expect(are_valid_indices({labels.data(), size_of(labels)}, count),
         "a label is not that of a group");
  const std::size_t runs = extent(values, 0), members = extent(values, 1);
  Indices lowest({runs, count}), highest({runs, count}), sizes({runs, count});
  Dense lowest_value({runs, count}), mean_of_others({runs, count});
  for (std::size_t run = 0; run < runs; ++run) {
    const auto row = [&](auto& array) { return array.mutable_data() + (run * count); };
    summarise_groups(
        {values.data() + (run * members), members}, labels.data() + (run * members), count,
        {row(lowest), row(highest), row(sizes), row(lowest_value), row(mean_of_others)});
  }
  return py::make_tuple(lowest, highest, sizes, lowest_value, mean_of_others);
}

/// Converts each run's fitness, of which only the order has a meaning, to costs whose sizes can be
/// compared. See `fitness_to_costs`.
Dense penalised_objectives(const Dense& fitness) {
  expect(fitness.ndim() == 2, "fitness must be (runs, members)");
  const std::size_t runs = extent(fitness, 0), members = extent(fitness, 1);
  Dense result({runs, members});
  for (std::size_t start = 0; start < runs * members; start += members) {
    fitness_to_costs({fitness.data() + start, members}, result.mutable_data() + start);
  }
  return result;
}

/// Returns the grasshopper algorithm's `SocialForce` on each member of each run.
Dense social_forces(const Dense& positions, double intensity, double length, double offset,
                    double stretch, bool by_coordinate) {
  expect(positions.ndim() == 3, "positions must be (runs, members, variables)");
  const std::size_t runs = extent(positions, 0), count = extent(positions, 1);
  const std::size_t width = extent(positions, 2);
  Dense forces({runs, count, width});
  for (std::size_t start = 0; start < runs * count * width; start += count * width) {
    SocialForce{intensity, length, offset, stretch, by_coordinate}.sum(
        positions.data() + start, count, width, forces.mutable_data() + start);
  }
  return forces;
}

}  // namespace

void bind_population(py::module_& module) {
  module.def("clamp_to_unit_cube", clamp_to_unit_cube);
  module.def("keep_better", keep_better, py::arg().noconvert(), py::arg().noconvert(), py::arg(),
             py::arg());
  module.def("pick", pick);
  module.def("summarise_groups", group_summaries);
  module.def("penalised_objectives", penalised_objectives);
  module.def("social_forces", social_forces);
}

}  // namespace hxopt::python
