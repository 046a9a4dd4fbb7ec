// A model's graph as plain data, from which the Python side writes C.
#include <tuple>

#include "bindings.hpp"
#include "model/goal.hpp"

namespace hxopt::python {
namespace {

/// A sheet that also has the output "violation", as the C API's sheets do.
struct Trace {
  Trace(const Model& model, const std::vector<Varying>& varying,
        const std::vector<std::string>& wanted, const std::vector<Limit>& limits)
      : sheet(model, varying, Form::Plain, wanted) {
    write_violation(sheet, limits);
    sheet.write_derivatives();
  }

  NodeId output_node(const std::string& name) {
    return sheet.find_output(name).value.record(sheet.graph());
  }

  std::vector<NodeId> requirement_nodes() {
    std::vector<NodeId> nodes;
    for (const Requirement& needed : sheet.requirements()) {
      nodes.push_back(needed.value.record(sheet.graph()));
    }
    return nodes;
  }

  /// Each output that varies, as a node, a constant factor on it, and the output's name.
  [[nodiscard]] auto labels() const {
    std::vector<std::tuple<NodeId, double, std::string>> found;
    for (const Output& output : sheet.outputs()) {
      if (!output.value.is_fixed()) {
        found.emplace_back(output.value.node(), output.value.factor(), output.name);
      }
    }
    return found;
  }

  /// What `roots` depend on, in an order to compute it in: a node, its `Op`, operands and
  /// constants.
  auto schedule(const std::vector<NodeId>& roots) {
    const Graph& graph = sheet.graph();
    for (const NodeId root : roots) {
      expect(root >= 0 && static_cast<std::size_t>(root) < graph.size(), "no such node");
    }
    std::vector<std::tuple<NodeId, int, std::array<NodeId, 3>, Constants>> nodes;
    for (const NodeId id : graph.schedule(roots)) {
      nodes.emplace_back(id, static_cast<int>(graph[id].op), graph[id].operands, graph[id].k);
    }
    return nodes;
  }

  Sheet sheet;
};

}  // namespace

void bind_trace(py::module_& module) {
  py::class_<Trace>(module, "Trace")
      .def(py::init<Model, std::vector<Varying>, std::vector<std::string>, std::vector<Limit>>())
      .def_readonly("sheet", &Trace::sheet)
      .def_property_readonly("tables", [](Trace& trace) { return trace.sheet.graph().tables(); })
      .def("output_node", &Trace::output_node)
      .def("requirement_nodes", &Trace::requirement_nodes)
      .def("labels", &Trace::labels)
      .def("schedule", &Trace::schedule);
}

}  // namespace hxopt::python
