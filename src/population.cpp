// Primitives on arrays of (runs, members, variables), whose short last axis makes NumPy slow.
#include <algorithm>
#include <limits>

#include "bindings.hpp"
#include "engine/dispatch.hpp"
#include "search/ledger.hpp"
#include "search/swarm.hpp"

namespace hxopt::python {
namespace {

/// A C-ordered float64 array that is changed in place, and so must not be a copy.
using InPlace = py::array_t<double, py::array::c_style>;

/// A copy clipped to [0, 1], or None if it holds a NaN.
py::object confined(const Dense& positions) {
  Dense result(std::vector<py::ssize_t>(positions.shape(), positions.shape() + positions.ndim()));
  const auto count = static_cast<std::size_t>(positions.size());
  const bool sound = active_kernels().confine(positions.data(), count, result.mutable_data());
  return sound ? py::object(result) : py::object(py::none());
}

void keep_better(InPlace& kept, InPlace& kept_fitness, const Dense& offered,
                 const Dense& offered_fitness) {
  expect(kept.ndim() == 3 && offered.size() == kept.size() &&
             offered_fitness.size() == kept_fitness.size() &&
             kept_fitness.size() * kept.shape(2) == kept.size(),
         "the two populations differ in shape");
  const py::ssize_t variables = kept.shape(2);
  double* position = kept.mutable_data();
  double* fitness = kept_fitness.mutable_data();
  const double* new_position = offered.data();
  const double* new_fitness = offered_fitness.data();
  for (py::ssize_t i = 0, size = kept_fitness.size(); i < size; ++i) {
    if (new_fitness[i] <= fitness[i]) {
      fitness[i] = new_fitness[i];
      std::copy_n(new_position + (i * variables), variables, position + (i * variables));
    }
  }
}

/// values[run, index[run, i], ...] or, given an index for each variable, values[run, index[run, i,
/// k], k].
template <class Array>
Array pick_from(const Array& values, const Indices& index) {
  const bool by_variable = index.ndim() == 3;
  expect((values.ndim() == 2 || values.ndim() == 3) && index.ndim() >= 2 &&
             index.ndim() <= values.ndim() && index.shape(0) == values.shape(0) &&
             (!by_variable || index.shape(2) == values.shape(2)),
         "pick takes values of (runs, members) or (runs, members, variables), and indices of "
         "(runs, n) or (runs, n, variables)");
  const py::ssize_t runs = index.shape(0), count = index.shape(1), members = values.shape(1);
  const py::ssize_t width = values.ndim() == 3 ? values.shape(2) : 1;
  const std::int64_t* member = index.data();
  expect(std::all_of(member, member + index.size(), [=](auto i) { return i >= 0 && i < members; }),
         "an index lies outside the population");
  Array result = values.ndim() == 3 ? Array({runs, count, width}) : Array({runs, count});
  auto* next = result.mutable_data();
  for (py::ssize_t run = 0; run < runs; ++run) {
    const auto* population = values.data() + (run * members * width);
    for (py::ssize_t i = 0; i < count; ++i, member += by_variable ? width : 1) {
      for (py::ssize_t k = 0; k < width; ++k) {
        *next++ = population[(member[by_variable ? k : 0] * width) + k];
      }
    }
  }
  return result;
}

py::array pick(const py::array& values, const Indices& index) {
  if (values.dtype().kind() == 'i') {
    return pick_from(Indices(values), index);
  }
  return pick_from(Dense(values), index);
}

/// For each of `count` groups of each run: its members of lowest and of highest value, its size,
/// that lowest value, and the mean of the others' values. An empty group's lowest value is -inf.
py::tuple groups(const Dense& values, const Indices& labels, py::ssize_t count) {
  expect(values.ndim() == 2 && labels.size() == values.size() && count > 0,
         "groups takes values and labels of (runs, members)");
  const py::ssize_t runs = values.shape(0), members = values.shape(1);
  Indices lowest({runs, count}), highest({runs, count}), sizes({runs, count});
  Dense least_values({runs, count}), other_values({runs, count});
  std::int64_t *low = lowest.mutable_data(), *high = highest.mutable_data();
  std::int64_t* size = sizes.mutable_data();
  double *least = least_values.mutable_data(), *others = other_values.mutable_data();
  for (std::int64_t* numbers : {low, high, size}) {
    std::fill_n(numbers, runs * count, 0);
  }
  std::fill_n(others, runs * count, 0.0);
  for (py::ssize_t run = 0; run < runs; ++run) {
    const double* value = values.data() + (run * members);
    const std::int64_t* label = labels.data() + (run * members);
    for (py::ssize_t i = 0; i < members; ++i) {
      expect(label[i] >= 0 && label[i] < count, "a label is not that of a group");
      const py::ssize_t g = (run * count) + label[i];
      low[g] = size[g] == 0 || value[i] < value[low[g]] ? i : low[g];
      high[g] = size[g] == 0 || value[i] >= value[high[g]] ? i : high[g];
      others[g] += value[i];
      ++size[g];
    }
    for (py::ssize_t g = run * count; g < (run + 1) * count; ++g) {
      least[g] = size[g] > 0 ? value[low[g]] : -std::numeric_limits<double>::infinity();
      others[g] = size[g] > 1 ? (others[g] - least[g]) / static_cast<double>(size[g] - 1) : 0;
    }
  }
  return py::make_tuple(lowest, highest, sizes, least_values, other_values);
}

Dense costs(const Dense& fitness) {
  expect(fitness.ndim() == 2, "fitness must be (runs, members)");
  const std::size_t runs = extent(fitness, 0), members = extent(fitness, 1);
  Dense result({runs, members});
  for (std::size_t start = 0; start < runs * members; start += members) {
    to_costs({fitness.data() + start, members}, result.mutable_data() + start);
  }
  return result;
}

Dense social_forces(const Dense& positions, double intensity, double length, double offset,
                    double stretch) {
  expect(positions.ndim() == 3, "positions must be (runs, members, variables)");
  const std::size_t runs = extent(positions, 0), count = extent(positions, 1);
  const std::size_t width = extent(positions, 2);
  Dense forces({runs, count, width});
  for (std::size_t start = 0; start < runs * count * width; start += count * width) {
    SocialForce{intensity, length, offset, stretch}.sum(positions.data() + start, count, width,
                                                        forces.mutable_data() + start);
  }
  return forces;
}

}  // namespace

void bind_population(py::module_& module) {
  module.def("confined", confined);
  module.def("keep_better", keep_better, py::arg().noconvert(), py::arg().noconvert(), py::arg(),
             py::arg());
  module.def("pick", pick);
  module.def("groups", groups);
  module.def("costs", costs);
  module.def("social_forces", social_forces);
}

}  // namespace hxopt::python
