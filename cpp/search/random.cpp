#include "search/random.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

namespace hxopt {

void RandomStream::bernoulli(double probability, std::span<bool> out) {
  draw(out, [=](double u) { return u < probability; });
}

void RandomStream::integers(std::int64_t count, std::span<std::int64_t> out) {
  const auto size = static_cast<double>(count);
  draw(out, [=](double u) { return static_cast<std::int64_t>(u * size); });
}

void RandomStream::roulette(std::span<const double> weights, std::span<std::int64_t> out) {
  std::vector<double> cumulative(weights.size());
  const auto add_up = [&](auto share) {
    std::transform_inclusive_scan(weights.begin(), weights.end(), cumulative.begin(), std::plus(),
                                  [=](double w) { return std::isfinite(w) ? share(w) : 0.0; });
  };
  add_up([](double weight) { return std::max(weight, 0.0); });
  if (cumulative.back() == 0) {
    add_up([](double) { return 1.0; });
  }
  draw(out, [&](double u) {
    // A branchless binary search, since the comparisons are unpredictable.
    const double threshold = u * cumulative.back();
    std::size_t first = 0;
    for (std::size_t size = cumulative.size(); size > 1; size -= size / 2) {
      first += cumulative[first + (size / 2) - 1] <= threshold ? size / 2 : 0;
    }
    return static_cast<std::int64_t>(first);
  });
}

void RandomStream::bits(int width, double probability, std::span<std::int64_t> out) {
  std::fill(out.begin(), out.end(), 0);
  const auto per_word = static_cast<std::size_t>(width);
  const auto total = static_cast<double>(out.size() * per_word);
  const double log_miss = std::log1p(-probability);
  // The gaps between set bits are geometrically distributed, so one draw per set bit is enough.
  std::array<double, 16> numbers;
  for (double next = 0; probability > 0;) {
    uniform(numbers);
    for (const double u : numbers) {
      next += std::floor(std::log(1 - u) / log_miss);
      if (next >= total) {
        return;
      }
      const auto bit = static_cast<std::size_t>(next++);
      out[bit / per_word] |= std::int64_t{1} << (bit % per_word);
    }
  }
}

void RandomStream::rotate_randomly(const double* vectors, std::size_t width, double max_angle,
                                   std::span<double> out) {
  std::vector<double> angle_draws(out.size() / width);
  uniform(angle_draws);
  uniform(out);
  for (std::size_t row = 0; row < angle_draws.size(); ++row) {
    const double* v = vectors + (row * width);
    double* w = &out[row * width];  // its component orthogonal to v is the direction of rotation
    double vv = 0, vw = 0, ww = 0;
    for (std::size_t i = 0; i < width; ++i) {
      w[i] -= 0.5;
      vv += v[i] * v[i];
      vw += v[i] * w[i];
      ww += w[i] * w[i];
    }
    const double along = vv > 0 ? vw / vv : 0;
    const double across = ww - (along * vw);
    const double angle = max_angle * ((2 * angle_draws[row]) - 1);
    const double sine = std::sin(angle), cosine = std::cos(angle);
    const double sideways = across > 1e-9 * ww ? sine * std::sqrt(vv / across) : 0;
    for (std::size_t i = 0; i < width; ++i) {
      w[i] = ((cosine - (sideways * along)) * v[i]) + (sideways * w[i]);
    }
  }
}

}  // namespace hxopt
