#include "physics/registry.hpp"

namespace hxopt {

const std::vector<Exchanger>& exchangers() {
  static const std::vector<Exchanger> all = {plate_fin()};
  return all;
}

}  // namespace hxopt
