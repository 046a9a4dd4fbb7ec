#include "physics/exchangers/registry.hpp"

#include <utility>

#include "physics/correlations/surface_data.hpp"
#include "physics/exchangers/plate_fin/plate_fin.hpp"
#include "physics/exchangers/shell_and_tube/shell_and_tube.hpp"
#include "physics/fluids/fluid.hpp"
#include "util/named.hpp"

namespace hxopt {
namespace {

/// A deque, so that adding an exchanger does not move the others.
std::deque<Exchanger>& registered() {
  static std::deque<Exchanger> all = {
      with_option_inputs(plate_fin::describe()),
      with_option_inputs(shell_and_tube::describe()),
  };
  return all;
}

}  // namespace

const std::deque<Exchanger>& exchangers() { return registered(); }

void add_exchanger(Exchanger exchanger) {
  registered().push_back(with_option_inputs(std::move(exchanger)));
}

const Exchanger& find_exchanger(const std::string& name) {
  return find_named(exchangers(), name, "exchanger");
}

Catalogue catalogue() { return {find_exchanger, {surface_format(), fluid_format()}}; }

}  // namespace hxopt
