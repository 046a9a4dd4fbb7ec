// Binds `Trace`, which exposes a model's graph as plain data. Python uses it to export the model as
// C or as an FMU.
#include <tuple>

#include "backend/c/statements.hpp"
#include "bindings.hpp"
#include "model/goal.hpp"

namespace hxopt::python {
namespace {

/// A sheet that also has the output "violation", as the C API's sheets do.
struct Trace {
  Trace(const Model& model, const std::vector<VaryingInput>& varying,
        const std::vector<std::string>& wanted, const std::vector<Limit>& limits)
      : sheet(model, varying, TraceMode::Rating, wanted) {
    write_violation(sheet, limits);
    sheet.write_derivatives();
  }

  /// Returns the node that holds an output's value.
  NodeId output_node(const std::string& name) {
    return sheet.find_output(name).value.to_node(sheet.graph());
  }

  /// Returns the node that each `sheet.require` tests.
  std::vector<NodeId> requirement_nodes() {
    std::vector<NodeId> nodes;
    for (const Requirement& requirement : sheet.requirements()) {
      nodes.push_back(requirement.value.to_node(sheet.graph()));
    }
    return nodes;
  }

  /// Returns (node, factor, name) for each output that varies. Its value is factor times node.
  [[nodiscard]] auto labels() const {
    std::vector<std::tuple<NodeId, double, std::string>> found;
    for (const Output& output : sheet.outputs()) {
      if (!output.value.is_fixed()) {
        found.emplace_back(output.value.node(), output.value.factor(), output.name);
      }
    }
    return found;
  }

  /// Returns the nodes that `roots` depend on, in topological order. Each is given as (node, index
  /// of its operation, operands, constants).
  auto schedule(const std::vector<NodeId>& roots) {
    const Graph& graph = checked_graph(roots);
    std::vector<std::tuple<NodeId, int, std::array<NodeId, kMaxOperands>, Constants>> nodes;
    for (const NodeId id : graph.schedule(roots)) {
      nodes.emplace_back(id, static_cast<int>(graph[id].op), graph[id].operands, graph[id].k);
    }
    return nodes;
  }

  /// Returns (node, column) for each input that `roots` depend on.
  auto inputs_behind(const std::vector<NodeId>& roots) {
    const Graph& graph = checked_graph(roots);
    std::vector<std::pair<NodeId, std::size_t>> inputs;
    for (const NodeId id : graph.schedule(roots)) {
      if (graph[id].is<op::Input>()) {
        inputs.emplace_back(id, graph[id].column());
      }
    }
    return inputs;
  }

  /// Returns the node's value if it is a constant, and otherwise nothing.
  std::optional<double> constant(NodeId id) {
    const Node& node = checked_graph({id})[id];
    return node.is<op::Constant>() ? std::optional(node.k[0]) : std::nullopt;
  }

  /// Returns the C that computes the `wanted` nodes, as the three members of `c::Statements`. The
  /// `named` nodes get C variables of their own, unless they are constants. `tables` is the name of
  /// the C array that holds the graph's tables.
  auto c_statements(const std::vector<NodeId>& wanted, const std::vector<NodeId>& named,
                    const std::string& tables) {
    const auto [assignments, results, functions] =
        c::write_statements(checked_graph(wanted), wanted, {named.begin(), named.end()}, tables);
    return py::make_tuple(assignments, results, functions);
  }

  /// Returns the graph, after checking that it has these nodes.
  const Graph& checked_graph(const std::vector<NodeId>& nodes) {
    for (const NodeId id : nodes) {
      expect(id >= 0 && static_cast<std::size_t>(id) < sheet.graph().size(), "no such node");
    }
    return sheet.graph();
  }

  Sheet sheet;
};

}  // namespace

void bind_trace(py::module_& module) {
  py::class_<Trace>(module, "Trace")
      .def(py::init<Model, std::vector<VaryingInput>, std::vector<std::string>,
                    std::vector<Limit>>())
      .def_readonly("sheet", &Trace::sheet)
      .def_property_readonly("tables", [](Trace& trace) { return trace.sheet.graph().tables(); })
      .def("output_node", &Trace::output_node)
      .def("requirement_nodes", &Trace::requirement_nodes)
      .def("labels", &Trace::labels)
      .def("inputs_behind", &Trace::inputs_behind)
      .def("constant", &Trace::constant)
      .def("c_statements", &Trace::c_statements)
      .def("schedule", &Trace::schedule);
}

}  // namespace hxopt::python
