// The exchangers that hxopt comes with.
#include "model/exchanger.hpp"
#include "physics/exchangers/plate_fin/plate_fin.hpp"
#include "physics/exchangers/shell_and_tube/shell_and_tube.hpp"

namespace hxopt {

std::vector<Exchanger> built_in_exchangers() {
  return {plate_fin::describe(), shell_and_tube::describe()};
}

}  // namespace hxopt
