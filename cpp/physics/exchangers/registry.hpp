// The registry lists the kinds of exchanger that hxopt knows, and finds them by name.
#pragma once

#include <deque>
#include <string>

#include "model/exchanger.hpp"
#include "model/format/model_text.hpp"

namespace hxopt {

/// Returns the built-in exchangers and any that were added. References to them stay valid.
const std::deque<Exchanger>& exchangers();
/// Registers an exchanger that is compiled outside the core. No other thread may be using hxopt.
void add_exchanger(Exchanger exchanger);
/// Returns the exchanger of this name. Throws InputError if there is none.
const Exchanger& find_exchanger(const std::string& name);

/// Returns what an exported model may name: the registered exchangers, and the kinds of dataset.
Catalogue catalogue();

}  // namespace hxopt
