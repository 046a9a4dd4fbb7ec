#include "physics/registry.hpp"

namespace hxopt {

const std::vector<Exchanger>& exchangers() {
  static const std::vector<Exchanger> all = {plate_fin(), shell_and_tube()};
  return all;
}

}  // namespace hxopt
