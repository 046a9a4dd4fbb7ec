#include "api/evaluator.hpp"

#include <algorithm>
#include <cmath>

#include "backend/vector/columns.hpp"
#include "model/goal.hpp"
#include "util/error.hpp"

namespace hxopt {
namespace {

/// Traces the model with `inputs` varying. Adds the output "violation", and any derivatives that
/// `outputs` names.
Sheet make_sheet(const ExportedCase& source, const std::vector<std::string>& inputs,
                 const std::vector<std::string>& outputs) {
  std::vector<VaryingInput> varying;
  varying.reserve(inputs.size());
  for (const std::string& name : inputs) {
    varying.push_back({name});
  }
  Sheet sheet(source.model, varying, TraceMode::Rating, outputs);
  write_violation(sheet, source.limits);
  sheet.write_derivatives();
  return sheet;
}

/// Compiles a program that gives the value that each requirement tests, and then the value that
/// each limit bounds.
Program diagnostic_program(Sheet& sheet) {
  std::vector<Real> values;
  for (const Requirement& requirement : sheet.requirements()) {
    values.push_back(requirement.value);
  }
  for (const Limit& limit : sheet.limits()) {
    values.push_back(sheet.find_output(limit.output).value);
  }
  return sheet.compile(values);
}

void run_on(const Program& program, std::size_t rows, const Strided<const double>& inputs,
            const Strided<double>& outputs, int threads) {
  const Columns from(inputs.data, program.input_count(), inputs.row_stride, inputs.column_stride);
  const Columns to(outputs.data, program.output_count(), outputs.row_stride, outputs.column_stride);
  program.run(from.data(), to.data(), rows, threads);
}

std::string with_unit(double value, const std::string& unit) {
  return show(value) + (unit.empty() ? "" : " " + unit);
}

}  // namespace

Evaluator::Evaluator(const ExportedCase& source, const std::vector<std::string>& inputs,
                     const std::vector<std::string>& outputs)
    : model_(source.model),
      inputs_(inputs),
      sheet_(make_sheet(source, inputs, outputs)),
      rating_(rating_program_without_status(sheet_, outputs)),
      diagnostics_(diagnostic_program(sheet_)) {}

bool Evaluator::run(std::size_t rows, const Strided<const double>& inputs,
                    const Strided<double>& outputs, int threads) const {
  run_on(rating_, rows, inputs, outputs, threads);
  bool failed = false;
  for (std::size_t row = 0; row < rows; ++row) {
    // A row that cannot be rated has NaN in every output, so the first one tells.
    failed |= std::isnan(outputs.data[static_cast<std::ptrdiff_t>(row) * outputs.row_stride]);
  }
  return !failed;
}

std::string Evaluator::describe(const Requirement& broken, const double* point) const {
  std::vector<std::string> given;
  for (const std::string& name : broken.inputs) {
    const auto column = std::find(inputs_.begin(), inputs_.end(), name);
    const auto value =
        column != inputs_.end() ? point[column - inputs_.begin()] : model_.value(name);
    if (value) {
      given.push_back(name + " = " +
                      with_unit(*value, model_.exchanger().input(name).measure.unit));
    }
  }
  return broken.message + in_brackets(given);
}

std::string Evaluator::describe_violation(const Limit& limit, double value) const {
  const std::string& unit = sheet_.find_output(limit.output).measure.unit;
  const bool below = value < limit.low_with_tolerance();
  return limit.output + " is " + with_unit(value, unit) +
         (below ? ", below the minimum of " : ", above the maximum of ") +
         with_unit(below ? limit.low : limit.high, unit) +
         (limit.reason.empty() ? "" : " (" + limit.reason + ")");
}

Evaluator::Diagnosis Evaluator::diagnose(const double* point) const {
  std::vector<double> values(std::max(output_count(), diagnostics_.output_count()));
  const Strided<const double> from{.data = point, .row_stride = 0, .column_stride = 1};
  const Strided<double> to{.data = values.data(), .row_stride = 0, .column_stride = 1};
  const bool rated = run(/*rows=*/1, from, to, /*threads=*/1);
  run_on(diagnostics_, /*rows=*/1, from, to, /*threads=*/1);

  const double* next = values.data();
  for (const Requirement& requirement : sheet_.requirements()) {
    if (const double value = *next++;
        !rated && (std::isnan(value) || value < requirement.low || value > requirement.high)) {
      return {/*rated=*/false, describe(requirement, point)};
    }
  }
  std::vector<std::string> remarks;
  for (const Limit& limit : sheet_.limits()) {
    const double value = *next++;
    if (limit.is_broken_by(value) && (rated || limit.severity == Severity::Refusing)) {
      remarks.push_back(describe_violation(limit, value));
    }
  }
  if (rated) {
    remarks.insert(remarks.end(), sheet_.cautions().begin(), sheet_.cautions().end());
  }
  std::string message;
  for (const std::string& remark : remarks) {
    message += (message.empty() ? "" : "; ") + remark;
  }
  if (!rated && message.empty()) {
    message = describe({.message = "the values are too extreme to compute with", .inputs = inputs_},
                       point);
  }
  return {rated, message};
}

}  // namespace hxopt
