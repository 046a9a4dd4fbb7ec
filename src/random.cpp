// Binds the random numbers of the metaheuristics. search/random.hpp describes each distribution.
#include "search/random.hpp"

#include <limits>

#include "bindings.hpp"

namespace hxopt::python {
namespace {

/// One independent random stream for each of the runs that advance together.
struct RandomStreams {
  std::vector<std::uint64_t> states;

  /// Returns an array of shape (runs, *shape). fill(stream, run, part) writes one run's part of it.
  template <class Array, class Fill>
  Array draw(std::vector<std::size_t> shape, Fill fill) {
    shape.insert(shape.begin(), states.size());
    Array numbers(shape);
    const std::size_t count = static_cast<std::size_t>(numbers.size()) / states.size();
    for (std::size_t run = 0; run < states.size() && count > 0; ++run) {
      RandomStream stream{states[run]};
      fill(stream, run, std::span(numbers.mutable_data() + (run * count), count));
      states[run] = stream.state;
    }
    return numbers;
  }
};

using Shape = std::vector<std::size_t>;

Dense uniform(RandomStreams& streams, double low, double high, const Shape& shape) {
  return streams.draw<Dense>(
      shape, [=](auto& stream, auto, auto out) { stream.uniform(out, low, high - low); });
}

py::array_t<bool> bernoulli(RandomStreams& streams, double probability, const Shape& shape) {
  return streams.draw<py::array_t<bool>>(
      shape, [=](auto& stream, auto, auto out) { stream.bernoulli(probability, out); });
}

Indices integers(RandomStreams& streams, std::int64_t count, const Shape& shape) {
  expect(count > 0 && count <= std::int64_t{1} << 53, "count must be from 1 to 2^53");
  return streams.draw<Indices>(shape,
                               [=](auto& stream, auto, auto out) { stream.integers(count, out); });
}

Indices roulette(RandomStreams& streams, const Dense& weights, const Shape& shape) {
  const bool shared = weights.ndim() == 1;
  expect(weights.size() > 0 &&
             (shared || (weights.ndim() == 2 && extent(weights, 0) == streams.states.size())),
         "weights must be (n,) or (runs, n)");
  const std::size_t size = extent(weights, weights.ndim() - 1);
  return streams.draw<Indices>(shape, [&](auto& stream, std::size_t run, auto out) {
    stream.roulette({weights.data() + (shared ? 0 : run * size), size}, out);
  });
}

Indices bits(RandomStreams& streams, int width, double probability, const Shape& shape) {
  expect(width > 0 && width < std::numeric_limits<std::int64_t>::digits, "width must be 1 to 62");
  return streams.draw<Indices>(
      shape, [=](auto& stream, auto, auto out) { stream.bits(width, probability, out); });
}

Dense rotated_randomly(RandomStreams& streams, const Dense& vectors, double max_angle) {
  expect(vectors.ndim() == 3 && extent(vectors, 0) == streams.states.size(),
         "vectors must be (runs, n, variables)");
  const std::size_t width = extent(vectors, 2);
  return streams.draw<Dense>({extent(vectors, 1), width}, [&](auto& stream, auto run, auto out) {
    stream.rotate_randomly(vectors.data() + (run * out.size()), width, max_angle, out);
  });
}

}  // namespace

void bind_random(py::module_& module) {
  using States = std::vector<std::uint64_t>;
  py::class_<RandomStreams>(module, "RandomStreams")
      .def(py::init<States>())
      .def("uniform", uniform)
      .def("integers", integers)
      .def("roulette", roulette)
      .def("bits", bits)
      .def("chance", bernoulli)
      .def("rotated_randomly", rotated_randomly)
      .def(py::pickle([](const RandomStreams& streams) { return streams.states; },
                      [](const States& states) { return RandomStreams{states}; }));
}

}  // namespace hxopt::python
