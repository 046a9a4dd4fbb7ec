// Primitives on arrays of (runs, members, variables), whose short last axis makes NumPy slow.
#include <algorithm>
#include <cmath>

#include "bindings.hpp"

namespace hxopt::python {
namespace {

/// A C-ordered float64 array that is changed in place, and so must not be a copy.
using InPlace = py::array_t<double, py::array::c_style>;
using Indices = py::array_t<py::ssize_t, py::array::c_style | py::array::forcecast>;

/// A copy clipped to [0, 1], or None if it holds a NaN.
py::object confined(const Dense& positions) {
  Dense result(std::vector<py::ssize_t>(positions.shape(), positions.shape() + positions.ndim()));
  const double* from = positions.data();
  double* to = result.mutable_data();
  double sum = 0;  // stays a number unless one of the values is NaN
  for (py::ssize_t i = 0, size = positions.size(); i < size; ++i) {
    to[i] = std::min(std::max(from[i], 0.0), 1.0);
    sum = std::isnan(from[i]) ? from[i] : sum;
  }
  return std::isnan(sum) ? py::object(py::none()) : py::object(result);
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

/// values[run, index[run, i], ...] for each run and i.
Dense pick(const Dense& values, const Indices& index) {
  expect((values.ndim() == 2 || values.ndim() == 3) && index.ndim() == 2 &&
             index.shape(0) == values.shape(0),
         "pick takes values of (runs, members) or (runs, members, variables), and indices of "
         "(runs, n)");
  const py::ssize_t runs = index.shape(0), count = index.shape(1), members = values.shape(1);
  const py::ssize_t width = values.ndim() == 3 ? values.shape(2) : 1;
  Dense result = values.ndim() == 3 ? Dense({runs, count, width}) : Dense({runs, count});
  const py::ssize_t* member = index.data();
  double* next = result.mutable_data();
  for (py::ssize_t run = 0; run < runs; ++run) {
    const double* population = values.data() + (run * members * width);
    for (py::ssize_t i = 0; i < count; ++i, ++member) {
      expect(*member >= 0 && *member < members, "an index lies outside the population");
      next = std::copy_n(population + (*member * width), width, next);
    }
  }
  return result;
}

}  // namespace

void bind_population(py::module_& module) {
  module.def("confined", confined);
  module.def("keep_better", keep_better, py::arg().noconvert(), py::arg().noconvert(), py::arg(),
             py::arg());
  module.def("pick", pick);
}

}  // namespace hxopt::python
