// This header has the helpers that the pybind11 bindings share. Each function `bind_NAME` is
// defined in NAME.cpp, and adds one concept to the module `hxopt._core`. A loop that must be fast
// belongs in cpp/, which is compiled with more optimisation.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cstddef>
#include <cstdint>

namespace hxopt::python {

namespace py = pybind11;
using namespace pybind11::literals;

/// A C-ordered float64 array. Any other argument is converted to one, by copying.
using Dense = py::array_t<double, py::array::c_style | py::array::forcecast>;
/// A C-ordered int64 array, converted in the same way.
using Indices = py::array_t<std::int64_t, py::array::c_style | py::array::forcecast>;

/// Returns the length of an array along one axis.
inline std::size_t extent(const py::array& array, py::ssize_t axis) {
  return static_cast<std::size_t>(array.shape(axis));
}

inline std::size_t size_of(const py::array& array) {
  return static_cast<std::size_t>(array.size());
}

/// Raises ValueError unless the condition holds. It is a last check on what Python should have
/// validated.
inline void expect(bool condition, const char* message) {
  if (!condition) {
    throw py::value_error(message);
  }
}

void bind_model(py::module_& module);
void bind_program(py::module_& module);
void bind_sheet(py::module_& module);
void bind_trace(py::module_& module);
void bind_effectiveness(py::module_& module);
void bind_proof(py::module_& module);
void bind_solver(py::module_& module);
void bind_csv(py::module_& module);
void bind_random(py::module_& module);
void bind_run_tracker(py::module_& module);
void bind_population(py::module_& module);

}  // namespace hxopt::python
