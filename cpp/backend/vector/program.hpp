// A `Program` is a graph that has been compiled for the vector kernels, ready to run on batches.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "backend/vector/compiler.hpp"
#include "backend/vector/instruction.hpp"
#include "ir/real.hpp"

namespace hxopt {

/// Computes chosen outputs, and nothing that they do not need, for batches of rows. An output is
/// bit-identical whichever others are chosen. Immutable, so any thread may run it.
class Program {
 public:
  Program(Graph& graph, std::size_t input_count, const std::vector<Real>& outputs);

  /// Estimates the time for one row of a large batch. One unit takes about a nanosecond.
  [[nodiscard]] double work() const { return 0.25 * static_cast<double>(code().size()); }
  [[nodiscard]] std::size_t input_count() const { return input_count_; }
  [[nodiscard]] std::size_t output_count() const { return code_.output_slots.size(); }
  [[nodiscard]] const std::vector<Instruction>& code() const { return code_.instructions; }

  /// Computes the outputs of `rows` rows. Uses up to `threads` threads, or the default number for
  /// 0, but a small batch stays on the calling thread. It allocates only to start threads and, if
  /// the slots are on the heap, for one buffer that each thread keeps.
  void run(const Column<const double>* inputs, const Column<double>* outputs, std::size_t rows,
           int threads) const;

 private:
  const Kernels* kernels_;
  std::size_t input_count_;
  Code code_;
  Code low_latency_code_;  ///< the same operations, scheduled for low latency on a few rows
  std::vector<double> tables_;
  bool on_heap_;  ///< whether the slots are on the heap and not on the stack
};

}  // namespace hxopt
