#include "search/population.hpp"

#include <algorithm>
#include <limits>

namespace hxopt {

void keep_better(double* kept, std::span<double> kept_fitness, const double* offered,
                 const double* offered_fitness, std::size_t width) {
  for (std::size_t i = 0; i < kept_fitness.size(); ++i) {
    if (offered_fitness[i] <= kept_fitness[i]) {
      kept_fitness[i] = offered_fitness[i];
      std::copy_n(offered + (i * width), width, kept + (i * width));
    }
  }
}

template <class T>
void pick(const T* population, std::span<const std::int64_t> index, std::size_t width,
          bool by_variable, T* out) {
  for (std::size_t i = 0; i < index.size(); i += by_variable ? width : 1) {
    for (std::size_t k = 0; k < width; ++k) {
      *out++ = population[(static_cast<std::size_t>(index[by_variable ? i + k : i]) * width) + k];
    }
  }
}

template void pick(const double*, std::span<const std::int64_t>, std::size_t, bool, double*);
template void pick(const std::int64_t*, std::span<const std::int64_t>, std::size_t, bool,
                   std::int64_t*);

void summarise_groups(std::span<const double> values, const std::int64_t* labels, std::size_t count,
                      const GroupSummary& out) {
  const auto [low, high, size, lowest_value, mean_of_others] = out;
  for (std::int64_t* numbers : {low, high, size}) {
    std::fill_n(numbers, count, 0);
  }
  std::fill_n(mean_of_others, count, 0.0);
  const double* value = values.data();
  for (std::int64_t i = 0; i < std::ssize(values); ++i) {
    const std::int64_t g = labels[i];
    low[g] = size[g] == 0 || value[i] < value[low[g]] ? i : low[g];
    high[g] = size[g] == 0 || value[i] >= value[high[g]] ? i : high[g];
    mean_of_others[g] += value[i];
    ++size[g];
  }
  for (std::size_t g = 0; g < count; ++g) {
    lowest_value[g] = size[g] > 0 ? value[low[g]] : -std::numeric_limits<double>::infinity();
    mean_of_others[g] =
        size[g] > 1 ? (mean_of_others[g] - lowest_value[g]) / static_cast<double>(size[g] - 1) : 0;
  }
}

bool are_valid_indices(std::span<const std::int64_t> index, std::size_t count) {
  bool inside = true;
  for (const std::int64_t i : index) {
    const auto entry = static_cast<std::size_t>(i);  // a negative entry becomes huge
    inside &= entry < count;
  }
  return inside;
}

}  // namespace hxopt
