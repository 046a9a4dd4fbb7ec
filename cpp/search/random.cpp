#include "search/random.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

namespace hxopt {
namespace {

/// Sets each of `out` to f(a uniform number).
template <class F>
void draw(RandomStream& stream, std::span<std::int64_t> out, F f) {
  std::array<double, 256> numbers;
  while (!out.empty()) {
    const auto piece = std::span(numbers).first(std::min(numbers.size(), out.size()));
    stream.uniform(piece);
    std::transform(piece.begin(), piece.end(), out.begin(), f);
    out = out.subspan(piece.size());
  }
}

}  // namespace

void RandomStream::integers(std::int64_t count, std::span<std::int64_t> out) {
  const auto size = static_cast<double>(count);
  draw(*this, out, [=](double u) { return static_cast<std::int64_t>(u * size); });
}

void RandomStream::roulette(std::span<const double> weights, std::span<std::int64_t> out) {
  std::vector<double> edges(weights.size());
  std::transform_inclusive_scan(weights.begin(), weights.end(), edges.begin(), std::plus(),
                                [](double weight) { return weight > 0 ? weight : 0; });
  if (edges.back() == 0) {
    std::iota(edges.begin(), edges.end(), 1);
  }
  draw(*this, out, [&](double u) {
    // A binary search without branches, since none of them could be predicted.
    const double mark = u * edges.back();
    std::size_t first = 0;
    for (std::size_t size = edges.size(); size > 1; size -= size / 2) {
      first += edges[first + (size / 2) - 1] <= mark ? size / 2 : 0;
    }
    return static_cast<std::int64_t>(first);
  });
}

void RandomStream::bits(int width, double chance, std::span<std::int64_t> out) {
  std::fill(out.begin(), out.end(), 0);
  const auto per_word = static_cast<std::size_t>(width);
  const auto total = static_cast<double>(out.size() * per_word);
  const double log_miss = std::log1p(-chance);
  // The gaps between set bits are geometric, so a small chance takes few numbers.
  std::array<double, 16> numbers;
  for (double next = 0; chance > 0;) {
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

void RandomStream::perpendiculars(const double* vectors, std::size_t width, std::span<double> out) {
  uniform(out);
  for (std::size_t start = 0; start < out.size(); start += width) {
    const double* v = vectors + start;
    double* w = &out[start];
    double vv = 0, vw = 0, ww = 0;
    for (std::size_t i = 0; i < width; ++i) {
      w[i] -= 0.5;
      vv += v[i] * v[i];
      vw += v[i] * w[i];
      ww += w[i] * w[i];
    }
    const double along = vv > 0 ? vw / vv : 0;
    const double across = ww - (along * vw);
    const double stretch = across > 1e-9 * ww ? std::sqrt(vv / across) : 0;
    for (std::size_t i = 0; i < width; ++i) {
      w[i] = (w[i] - (along * v[i])) * stretch;
    }
  }
}

}  // namespace hxopt
