// Implements the functions of the C API in include/hxopt.h. Each checks its arguments, calls the
// core, and turns any exception into a status.
#include <algorithm>
#include <exception>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "api/case_optimizer.hpp"
#include "api/evaluator.hpp"
#include "api/float_guard.hpp"
#include "backend/vector/thread_pool.hpp"
#include "include/hxopt.h"
#include "model/goal.hpp"
#include "physics/exchangers/registry.hpp"
#include "util/error.hpp"

struct hxopt_model : hxopt::ExportedCase {};
struct hxopt_evaluator : hxopt::Evaluator {
  using Evaluator::Evaluator;
};
struct hxopt_optimizer : hxopt::CaseOptimizer {
  using CaseOptimizer::CaseOptimizer;
};

namespace {

using hxopt::InputError;

/// Copies as much of the text as fits, without splitting a UTF-8 character.
template <std::size_t Size>
void copy_text(std::string_view text, char (&to)[Size]) {
  std::size_t length = std::min(text.size(), Size - 1);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) {
    --length;
  }
  to[text.copy(to, length)] = '\0';
}

/// Copies the message to `error`, unless that is null, and returns the status.
hxopt_status report(hxopt_status status, std::string_view message, hxopt_error* error) {
  if (error != nullptr) {
    copy_text(message, error->message);
  }
  return status;
}

/// Runs `work` with floating-point traps masked, and returns its status or that of its exception.
template <class Work>
hxopt_status guarded(hxopt_error* error, Work work) noexcept {
  const hxopt::FloatGuard guard;
  try {
    report(HXOPT_OK, "", error);
    return work();
  } catch (const InputError& failure) {
    return report(HXOPT_BAD_INPUT, failure.what(), error);
  } catch (const std::exception& failure) {
    return report(HXOPT_FAILED, failure.what(), error);
  }
}

/// Returns the pointer, or throws InputError if it is null. `name` is the argument's name.
template <class T>
T* non_null(T* pointer, const char* name) {
  if (pointer == nullptr) {
    throw InputError(std::string(name) + " is null; it must not be");
  }
  return pointer;
}

/// Stores the result of `make` in a new handle. `*model` is null if that fails.
template <class Make>
hxopt_status make_model(hxopt_model** model, hxopt_error* error, Make make) {
  return guarded(error, [&] {
    *non_null(model, "model") = nullptr;
    *model = new hxopt_model{make()};
    return HXOPT_OK;
  });
}

/// Splits a list at its commas. Spaces around a name are dropped, since Fortran pads its strings.
std::vector<std::string> split_names(const std::string& text) {
  std::vector<std::string> names;
  std::istringstream list(text.substr(0, text.find_last_not_of(' ') + 1));
  for (std::string name; std::getline(list, name, ',');) {
    name.erase(name.find_last_not_of(' ') + 1);
    names.push_back(name.erase(0, name.find_first_not_of(' ')));
  }
  return names;
}

/// Makes an evaluator or an optimizer. `name` is what an error message calls `handle`.
template <class Handle>
hxopt_status prepare(const hxopt_model* model, const char* inputs, const char* outputs,
                     Handle** handle, const char* name, hxopt_error* error) {
  return guarded(error, [&] {
    *non_null(handle, name) = nullptr;
    const std::vector<std::string> wanted = split_names(non_null(outputs, "outputs"));
    if (wanted.empty()) {
      throw InputError("outputs is empty; it must name at least one, such as duty");
    }
    const std::vector<std::string> varying = split_names(non_null(inputs, "inputs"));
    *handle = new Handle(*non_null(model, "model"), varying, wanted);
    return HXOPT_OK;
  });
}

/// Describes an `InputSpec` or an `Output` for the caller.
template <class Item>
hxopt_field field_of(const Item& item, std::optional<double> value = std::nullopt) {
  hxopt_field field{.has_value = value ? 1 : 0, .value = value.value_or(0)};
  copy_text(item.name, field.name);
  copy_text(item.measure.unit, field.unit);
  copy_text(item.meaning, field.meaning);
  return field;
}

/// Sets `*count` to the number of fields, and copies as many as fit in the caller's array.
hxopt_status copy_fields(const std::vector<hxopt_field>& all, hxopt_field* fields, int32_t capacity,
                         int32_t* count) {
  if (capacity < 0) {
    throw InputError("capacity is " + std::to_string(capacity) + "; it must be 0 or more");
  }
  *non_null(count, "count") = static_cast<int32_t>(all.size());
  if (capacity > 0) {
    std::copy_n(all.begin(), std::min(capacity, *count), non_null(fields, "fields"));
  }
  return HXOPT_OK;
}

/// Checks the caller's buffers, and rates the rows. It writes no message, so that it need not
/// allocate.
hxopt_status evaluate(const hxopt_evaluator& evaluator, int64_t rows,
                      const hxopt::Strided<const double>& inputs,
                      const hxopt::Strided<double>& outputs, int32_t threads) {
  const bool missing_buffer =
      outputs.data == nullptr || (inputs.data == nullptr && evaluator.input_count() > 0);
  const bool overlapping = (outputs.row_stride == 0 && rows > 1) ||
                           (outputs.column_stride == 0 && evaluator.output_count() > 1);
  if (rows < 0 || threads < 1 || threads > hxopt::kMaxThreads ||
      (rows > 0 && (missing_buffer || overlapping))) {
    return HXOPT_BAD_INPUT;
  }
  return rows == 0 ? HXOPT_OK : guarded(nullptr, [&] {
    const bool rated = evaluator.run(static_cast<std::size_t>(rows), inputs, outputs, threads);
    return rated ? HXOPT_OK : HXOPT_CANNOT_RATE;
  });
}

}  // namespace

const char* hxopt_version() { return HXOPT_VERSION; }

const char* hxopt_status_text(hxopt_status status) {
  switch (status) {
    case HXOPT_OK: return "done";
    case HXOPT_OUT_OF_RANGE: return "the point is outside a range of the model";
    case HXOPT_CANNOT_RATE: return "a point cannot be rated; hxopt_check says why";
    case HXOPT_BAD_INPUT: return "an argument is null or not allowed";
    case HXOPT_FAILED: return "out of memory, or a fault in hxopt";
    case HXOPT_INFEASIBLE: return "no feasible design was found";
    case HXOPT_UNFINISHED: return "the solver reached a cap, so there may be a better design";
    default: return "not a status of hxopt";
  }
}

hxopt_status hxopt_create(const char* exchanger, hxopt_model** model, hxopt_error* error) {
  return make_model(model, error, [&] {
    return hxopt::ExportedCase{
        hxopt::Model(hxopt::find_exchanger(non_null(exchanger, "exchanger"))), {}};
  });
}

hxopt_status hxopt_load(const char* path, hxopt_model** model, hxopt_error* error) {
  return make_model(model, error,
                    [&] { return hxopt::load_model(non_null(path, "path"), hxopt::catalogue()); });
}

hxopt_status hxopt_parse(const char* text, hxopt_model** model, hxopt_error* error) {
  return make_model(model, error,
                    [&] { return hxopt::parse_model(non_null(text, "text"), hxopt::catalogue()); });
}

void hxopt_free_model(hxopt_model* model) { delete model; }

hxopt_status hxopt_set(hxopt_model* model, const char* input, double value, hxopt_error* error) {
  return guarded(error, [&] {
    hxopt::Model& changed = non_null(model, "model")->model;
    const std::string name = non_null(input, "input");
    for (const auto& [side, fluid] : changed.stream_data()) {
      // `side` is a stream with a tabulated fluid, such as "hot" or "summer.cold". The point's name
      // is ignored, since an operating point may take its fluid or its pressure from the case.
      const std::string stream = side.substr(side.find('.') + 1);
      if (name.ends_with(stream + ".inlet_pressure") && changed.value(name) != value) {
        throw InputError(name + " cannot be set to " + hxopt::show(value) +
                         ", since its fluid is tabulated at another pressure; export it again");
      }
    }
    changed.set(name, value);
    model->stop_searching(name);
    return HXOPT_OK;
  });
}

hxopt_status hxopt_choose(hxopt_model* model, const char* option, const char* value,
                          hxopt_error* error) {
  return guarded(error, [&] {
    hxopt::Model& changed = non_null(model, "model")->model;
    changed.choose(non_null(option, "option"), non_null(value, "value"));
    model->stop_searching(changed.exchanger().option(option).key());
    return HXOPT_OK;
  });
}

hxopt_status hxopt_list_inputs(const hxopt_model* model, hxopt_field* fields, int32_t capacity,
                               int32_t* count, hxopt_error* error) {
  return guarded(error, [&] {
    std::vector<hxopt_field> all;
    for (const hxopt::InputSpec& input : non_null(model, "model")->model.exchanger().inputs) {
      all.push_back(field_of(input, model->model.value(input.name)));
    }
    return copy_fields(all, fields, capacity, count);
  });
}

hxopt_status hxopt_list_outputs(const hxopt_model* model, hxopt_field* fields, int32_t capacity,
                                int32_t* count, hxopt_error* error) {
  return guarded(error, [&] {
    hxopt::Sheet sheet(non_null(model, "model")->model, {}, hxopt::TraceMode::OutputsOnly);
    // Add the output "violation", which an evaluator offers too.
    hxopt::write_violation(sheet, {});
    std::vector<hxopt_field> all;
    for (const hxopt::Output& output : sheet.outputs()) {
      all.push_back(field_of(output));
    }
    return copy_fields(all, fields, capacity, count);
  });
}

hxopt_status hxopt_prepare(const hxopt_model* model, const char* inputs, const char* outputs,
                           hxopt_evaluator** evaluator, hxopt_error* error) {
  return prepare(model, inputs, outputs, evaluator, "evaluator", error);
}

void hxopt_free_evaluator(hxopt_evaluator* evaluator) { delete evaluator; }

hxopt_status hxopt_evaluate(const hxopt_evaluator* evaluator, int64_t rows, const double* inputs,
                            double* outputs) {
  if (evaluator == nullptr) {
    return HXOPT_BAD_INPUT;
  }
  return evaluate(*evaluator, rows,
                  {inputs, static_cast<std::ptrdiff_t>(evaluator->input_count()), 1},
                  {outputs, static_cast<std::ptrdiff_t>(evaluator->output_count()), 1}, 1);
}

hxopt_status hxopt_evaluate_strided(const hxopt_evaluator* evaluator, int64_t rows,
                                    const double* inputs, int64_t input_row_step,
                                    int64_t input_column_step, double* outputs,
                                    int64_t output_row_step, int64_t output_column_step,
                                    int32_t threads) {
  if (evaluator == nullptr) {
    return HXOPT_BAD_INPUT;
  }
  return evaluate(*evaluator, rows, {inputs, input_row_step, input_column_step},
                  {outputs, output_row_step, output_column_step}, threads);
}

hxopt_status hxopt_check(const hxopt_evaluator* evaluator, const double* inputs,
                         hxopt_error* error) {
  return guarded(error, [&]() -> hxopt_status {
    const bool takes_inputs = non_null(evaluator, "evaluator")->input_count() > 0;
    const auto [rated, message] =
        evaluator->diagnose(takes_inputs ? non_null(inputs, "inputs") : inputs);
    if (message.empty()) {
      return HXOPT_OK;
    }
    return report(rated ? HXOPT_OUT_OF_RANGE : HXOPT_CANNOT_RATE, message, error);
  });
}

hxopt_status hxopt_list_variables(const hxopt_model* model, hxopt_field* fields, int32_t capacity,
                                  int32_t* count, hxopt_error* error) {
  return guarded(error, [&] {
    std::vector<hxopt_field> all;
    for (const hxopt::VaryingInput& variable : non_null(model, "model")->variables) {
      all.push_back(field_of(model->model.exchanger().input(variable.name)));
    }
    return copy_fields(all, fields, capacity, count);
  });
}

hxopt_status hxopt_prepare_optimizer(const hxopt_model* model, const char* inputs,
                                     const char* outputs, hxopt_optimizer** optimizer,
                                     hxopt_error* error) {
  return prepare(model, inputs, outputs, optimizer, "optimizer", error);
}

void hxopt_free_optimizer(hxopt_optimizer* optimizer) { delete optimizer; }

hxopt_status hxopt_optimize(const hxopt_optimizer* optimizer, const double* inputs, double* outputs,
                            hxopt_error* error) {
  return guarded(error, [&] {
    const bool takes_inputs = non_null(optimizer, "optimizer")->input_count() > 0;
    const auto [status, message] = optimizer->run(
        takes_inputs ? non_null(inputs, "inputs") : inputs, non_null(outputs, "outputs"));
    return report(status, message, error);
  });
}
