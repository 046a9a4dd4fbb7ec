// Binds the effectiveness-NTU relations, each as a program that takes the NTU and the capacity
// ratio.
#include "physics/arrangements/effectiveness.hpp"

#include "backend/vector/program.hpp"
#include "bindings.hpp"
#include "util/named.hpp"

void hxopt::python::bind_effectiveness(py::module_& module) {
  std::vector<std::string> names;
  for (const auto& arrangement : effectiveness::named_formulas()) {
    names.push_back(arrangement.name);
  }
  module.attr("ARRANGEMENTS") = names;
  module.def("effectiveness_program", [](const std::string& name) {
    const auto known = effectiveness::named_formulas();
    Graph graph;
    // The formulas take logarithms, which need NTU > 0. Below 1e-100 the effectiveness equals the
    // NTU, and above 1e300 it is constant.
    const Real ntu = Real::column(graph, 0), clamped = min(max(ntu, 1e-300), 1e300);
    const Real value =
        find_named(known, name, "arrangement").effectiveness(clamped, Real::column(graph, 1));
    return Program(graph, 2, {if_below(ntu, 1e-100, ntu, min(value, 1))});
  });
}
