// Looks up an item by name, with an error that lists the allowed names.
#pragma once

#include <string>
#include <vector>

#include "util/error.hpp"

namespace hxopt {

/// Returns the item whose `name` member matches, or throws InputError. `kind` is the word for such
/// an item in the message.
template <class Items>
const auto& find_named(const Items& items, const std::string& name, const char* kind) {
  for (const auto& item : items) {
    if (item.name == name) {
      return item;
    }
  }
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) {
    names.push_back(item.name);
  }
  throw InputError("unknown " + std::string(kind) + " '" + name + "'; allowed: " + join(names));
}

}  // namespace hxopt
