#include "engine/model.hpp"

#include <algorithm>

#include "engine/error.hpp"

namespace hxopt {

void Model::set(const std::string& input, double value) {
  const Domain& domain = exchanger_->input(input).domain;
  if (!domain.contains(value)) {
    throw InputError(input + " is " + show(value) + "; it must be " + domain.text);
  }
  values_[input] = value;
}

void Model::choose(const std::string& option, const std::string& value) {
  const auto& allowed = exchanger_->option(option).allowed;
  if (std::find(allowed.begin(), allowed.end(), value) == allowed.end()) {
    throw InputError("model." + option + " is '" + value + "'; allowed: " + join(allowed));
  }
  choices_[option] = value;
}

std::optional<double> Model::value(const std::string& input) const {
  const auto found = values_.find(input);
  return found != values_.end() ? found->second : exchanger_->input(input).fallback;
}

const std::string& Model::choice(const std::string& option) const {
  const auto found = choices_.find(option);
  return found != choices_.end() ? found->second : exchanger_->option(option).allowed.front();
}

}  // namespace hxopt
