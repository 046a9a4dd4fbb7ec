// The kinds of exchanger that hxopt knows.
#pragma once

#include <deque>
#include <string>

#include "model/exchanger.hpp"
#include "model/format/model_text.hpp"

namespace hxopt {

/// The built-in ones, and any that were added. References to them stay valid.
const std::deque<Exchanger>& exchangers();
/// For an exchanger that is compiled outside the core. No other thread may be using hxopt.
void add_exchanger(Exchanger exchanger);
const Exchanger& find_exchanger(const std::string& name);

/// What an exported model may name: those exchangers, and the kinds of dataset that they read.
Catalogue catalogue();

}  // namespace hxopt
