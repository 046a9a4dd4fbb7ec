// Binds `Program`, so that Python can run a compiled model on NumPy arrays.
#include "backend/vector/program.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "backend/vector/columns.hpp"
#include "bindings.hpp"

namespace hxopt::python {
namespace {

constexpr auto kItemSize = static_cast<py::ssize_t>(sizeof(double));

/// Returns the array itself if it holds aligned float64 values, in any memory order. Otherwise
/// returns a copy that does.
py::array readable(const py::object& given) {
  if (py::isinstance<py::array_t<double>>(given)) {
    auto array = py::reinterpret_borrow<py::array>(given);
    bool aligned = reinterpret_cast<std::uintptr_t>(array.data()) % sizeof(double) == 0;
    for (py::ssize_t axis = 0; axis < array.ndim(); ++axis) {
      aligned = aligned && array.strides(axis) % kItemSize == 0;
    }
    if (aligned) {
      return array;
    }
  }
  return py::module_::import("numpy").attr("array")(given, "dtype"_a = "float64");
}

/// Runs the program with the GIL released. Returns an array of shape (outputs, rows).
Dense run(const Program& program, const Column<const double>* inputs, std::size_t rows,
          int threads) {
  Dense result({program.output_count(), rows});
  const Columns outputs(result.mutable_data(), program.output_count(), 1,
                        static_cast<std::ptrdiff_t>(rows));
  {
    const py::gil_scoped_release unlocked;
    program.run(inputs, outputs.data(), rows, threads);
  }
  return result;
}

/// Runs the program on one array of shape (rows, inputs).
Dense run_matrix(const Program& program, const py::object& given, int threads) {
  const py::array matrix = readable(given);
  expect(matrix.ndim() == 2 && extent(matrix, 1) == program.input_count(), "wrong shape");
  const Columns inputs(static_cast<const double*>(matrix.data()), program.input_count(),
                       matrix.strides(0) / kItemSize, matrix.strides(1) / kItemSize);
  return run(program, inputs.data(), extent(matrix, 0), threads);
}

/// Runs the program on a separate array for each input.
Dense run_columns(const Program& program, const std::vector<py::object>& given, std::size_t rows,
                  int threads) {
  expect(given.size() == program.input_count(), "wrong number of columns");
  std::vector<py::array> columns;
  std::vector<Column<const double>> inputs;
  for (const auto& item : given) {
    const py::array& column = columns.emplace_back(readable(item));
    expect(column.ndim() == 1 && extent(column, 0) == rows, "wrong shape");
    inputs.push_back({.data = static_cast<const double*>(column.data()),
                      .stride = column.strides(0) / kItemSize});
  }
  return run(program, inputs.data(), rows, threads);
}

/// Counts the instructions whose operation has this cost class, or that end in `epilogue`: an
/// exponential or a logarithm that is fused onto their result.
std::size_t count_instructions(const Program& program, Cost cost, Epilogue epilogue) {
  return static_cast<std::size_t>(std::ranges::count_if(program.code(), [&](const Instruction& x) {
    return info_of(x.op).cost == cost || x.epilogue == epilogue;
  }));
}

std::size_t exponentials(const Program& program) {
  return count_instructions(program, Cost::Exponential, Epilogue::Exp2);
}

std::size_t logarithms(const Program& program) {
  return count_instructions(program, Cost::Logarithm, Epilogue::Log2);
}

}  // namespace

void bind_program(py::module_& module) {
  py::class_<Program>(module, "Program")
      .def("matrix", run_matrix)
      .def("columns", run_columns, py::arg("columns"), py::arg("rows"), py::arg("threads"))
      .def_property_readonly("exponentials", exponentials)
      .def_property_readonly("logarithms", logarithms);
}

}  // namespace hxopt::python
