// Defines the Python module `hxopt._core`, and translates the core's InputError into hxopt's.
#include <exception>
#include <utility>

#include "backend/vector/dispatch.hpp"
#include "backend/vector/thread_pool.hpp"
#include "bindings.hpp"
#include "model/limit.hpp"
#include "util/error.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace hxopt;
  using namespace hxopt::python;

  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const InputError& error) {
      py::set_error(py::module_::import("hxopt").attr("InputError"), error.what());
    }
  });

  module.attr("VERSION") = HXOPT_VERSION;
  module.attr("TOLERANCE") = kFeasibilityTolerance;
  module.attr("MAX_THREADS") = kMaxThreads;
  module.def("isa", [] { return active_kernels().isa; });
  module.def("available_isas", available_isas);
  module.def("use_isa", use_isa);
  module.def("default_threads", default_threads);

  bind_model(module);
  bind_program(module);
  bind_sheet(module);
  bind_trace(module);
  bind_effectiveness(module);
  bind_proof(module);
  bind_solver(module);
  bind_csv(module);
  bind_random(module);
  bind_run_tracker(module);
  bind_population(module);
}
