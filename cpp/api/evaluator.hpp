// An `Evaluator` computes chosen outputs of a model from chosen inputs. It implements the C API's
// hxopt_evaluator handle. A point is one row of inputs, and a requirement is a condition of
// `Sheet::require`.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "backend/vector/program.hpp"
#include "model/format/model_text.hpp"

namespace hxopt {

/// A table of doubles in the caller's memory. The strides are counted in doubles.
template <class T>
struct Strided {
  T* data;
  std::ptrdiff_t row_stride;
  std::ptrdiff_t column_stride;
};

class Evaluator {
 public:
  /// Compiles the model. `inputs` and `outputs` name the columns; other inputs keep their values.
  Evaluator(const ExportedCase& source, const std::vector<std::string>& inputs,
            const std::vector<std::string>& outputs);

  [[nodiscard]] std::size_t input_count() const { return rating_.input_count(); }
  [[nodiscard]] std::size_t output_count() const { return rating_.output_count(); }

  /// Rates the rows, and returns whether all could be rated. A row that cannot be has NaN outputs.
  [[nodiscard]] bool run(std::size_t rows, const Strided<const double>& inputs,
                         const Strided<double>& outputs, int threads) const;

  struct Diagnosis {
    bool rated;           ///< whether the point can be rated
    std::string message;  ///< empty if the point was rated and is within the model's ranges
  };
  /// Explains why one point cannot be rated, or which of the model's limits and warnings apply to
  /// it.
  [[nodiscard]] Diagnosis diagnose(const double* point) const;

  /// Returns a message that says how `value` breaks the limit.
  [[nodiscard]] std::string describe_violation(const Limit& limit, double value) const;

 private:
  /// Returns the message of a broken requirement, with the point's values of the inputs it
  /// concerns.
  [[nodiscard]] std::string describe(const Requirement& broken, const double* point) const;

  Model model_;
  std::vector<std::string> inputs_;
  Sheet sheet_;
  Program rating_;       ///< computes the outputs
  Program diagnostics_;  ///< computes the value behind each requirement, and then each limit
};

}  // namespace hxopt
