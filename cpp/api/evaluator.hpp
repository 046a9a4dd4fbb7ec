// The implementation of the C API's hxopt_evaluator handle.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "backend/vector/program.hpp"
#include "model/format/model_text.hpp"

namespace hxopt {

/// A table of doubles in the caller's memory. The steps are strides, in doubles.
template <class T>
struct Strided {
  T* data;
  std::ptrdiff_t row_step;
  std::ptrdiff_t column_step;
};

class Evaluator {
 public:
  Evaluator(const ExportedCase& source, const std::vector<std::string>& inputs,
            const std::vector<std::string>& outputs);

  [[nodiscard]] std::size_t input_count() const { return rating_.input_count(); }
  [[nodiscard]] std::size_t output_count() const { return rating_.output_count(); }

  /// Whether every row could be rated. One that could not has NaN for each output.
  [[nodiscard]] bool run(std::size_t rows, const Strided<const double>& inputs,
                         const Strided<double>& outputs, int threads) const;

  struct Finding {
    bool rated;
    std::string message;  ///< empty if the point was rated and is within the model's ranges
  };
  [[nodiscard]] Finding check(const double* point) const;

  /// In words, for a value that breaks a limit.
  [[nodiscard]] std::string shortfall(const Limit& limit, double value) const;

 private:
  [[nodiscard]] std::string describe(const Requirement& broken, const double* point) const;

  Model model_;
  std::vector<std::string> inputs_;
  Sheet sheet_;
  Program rating_;
  Program watching_;  ///< the value of each requirement, and then of each of the model's limits
};

}  // namespace hxopt
