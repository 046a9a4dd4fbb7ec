#include "engine/program.hpp"

#include <array>
#include <cstdint>
#include <vector>

#include "bindings.hpp"

namespace hxopt::python {
namespace {

constexpr auto kItem = static_cast<py::ssize_t>(sizeof(double));

/// The array itself if the kernels can read it in place, which they can in any memory order.
py::array readable(const py::object& given) {
  if (py::isinstance<py::array_t<double>>(given)) {
    auto array = py::reinterpret_borrow<py::array>(given);
    bool aligned = reinterpret_cast<std::uintptr_t>(array.data()) % sizeof(double) == 0;
    for (py::ssize_t axis = 0; axis < array.ndim(); ++axis) {
      aligned = aligned && array.strides(axis) % kItem == 0;
    }
    if (aligned) {
      return array;
    }
  }
  return py::module_::import("numpy").attr("array")(given, "dtype"_a = "float64");
}

/// The result has one row for each output.
Dense run(const Program& program, const Column<const double>* inputs, std::size_t rows,
          int threads) {
  Dense result({program.output_count(), rows});
  double* const data = result.mutable_data();
  std::array<Column<double>, kMaxColumns> outputs;
  for (std::size_t i = 0; i < program.output_count(); ++i) {
    outputs[i] = {.data = data + (i * rows), .stride = 1};
  }
  {
    const py::gil_scoped_release unlocked;
    program.run(inputs, outputs.data(), rows, threads);
  }
  return result;
}

Dense run_matrix(const Program& program, const py::object& given, int threads) {
  const py::array matrix = readable(given);
  expect(matrix.ndim() == 2 && extent(matrix, 1) == program.input_count(), "wrong shape");
  const auto* data = static_cast<const double*>(matrix.data());
  std::array<Column<const double>, kMaxColumns> inputs;
  for (py::ssize_t i = 0; i < matrix.shape(1); ++i) {
    inputs[static_cast<std::size_t>(i)] = {.data = data + (i * matrix.strides(1) / kItem),
                                           .stride = matrix.strides(0) / kItem};
  }
  return run(program, inputs.data(), extent(matrix, 0), threads);
}

Dense run_columns(const Program& program, const std::vector<py::object>& given, std::size_t rows,
                  int threads) {
  expect(given.size() == program.input_count(), "wrong number of columns");
  std::vector<py::array> columns;
  std::vector<Column<const double>> inputs;
  for (const auto& item : given) {
    const py::array& column = columns.emplace_back(readable(item));
    expect(column.ndim() == 1 && extent(column, 0) == rows, "wrong shape");
    inputs.push_back(
        {.data = static_cast<const double*>(column.data()), .stride = column.strides(0) / kItem});
  }
  return run(program, inputs.data(), rows, threads);
}

}  // namespace

void bind_program(py::module_& module) {
  py::class_<Program>(module, "Program")
      .def("matrix", run_matrix)
      .def("columns", run_columns)
      .def("count", [](const Program& program, const std::string& what) {
        std::size_t count = 0;
        for (const Instruction& step : program.code()) {
          const bool is_exp = step.finish == Finish::Exp2 || step.op == Op::Exp2 ||
                              step.op == Op::Expm1 || step.op == Op::Exprel;
          const bool is_log =
              step.finish == Finish::Log2 || step.op == Op::Log2 || step.op == Op::Logrel;
          if (what == "all" || (what == "exp" && is_exp) || (what == "log" && is_log)) {
            ++count;
          }
        }
        return count;
      });
}

}  // namespace hxopt::python
