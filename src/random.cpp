#include "search/random.hpp"

#include "bindings.hpp"

void hxopt::python::bind_random(py::module_& module) {
  using States = std::vector<std::uint64_t>;
  py::class_<RandomStreams>(module, "RandomStreams")
      .def(py::init<States>())
      .def("uniform",
           [](RandomStreams& streams, std::vector<std::size_t> shape) {
             shape.insert(shape.begin(), streams.states.size());
             Dense numbers(shape);
             if (numbers.size() > 0) {
               streams.uniform(static_cast<std::size_t>(numbers.size()) / shape[0],
                               numbers.mutable_data());
             }
             return numbers;
           })
      .def(py::pickle([](const RandomStreams& streams) { return streams.states; },
                      [](const States& states) { return RandomStreams{states}; }));
}
