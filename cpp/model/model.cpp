#include "model/model.hpp"

#include "util/error.hpp"

namespace hxopt {

void Model::set(const std::string& input, double value) {
  const Domain& domain = exchanger_->input(input).domain;
  if (!domain.contains(value)) {
    throw InputError(input + " is " + show(value) + "; it must be " + domain.text);
  }
  if (const OptionSpec* option = exchanger_->option_for_input(input)) {
    choose(option->name, option->allowed[static_cast<std::size_t>(value)]);
  } else {
    values_[input] = value;
  }
}

void Model::restrict_option(const std::string& input, const std::vector<double>& indices) {
  set(input, indices.at(0));
  restricted_options_[input] = indices;
}

const std::vector<double>& Model::option_indices(const std::string& input) const {
  const auto found = restricted_options_.find(input);
  return found != restricted_options_.end() ? found->second
                                            : exchanger_->input(input).domain.allowed_values;
}

void Model::choose(const std::string& option, const std::string& value) {
  (void)exchanger_->option(option).index_of(value);  // throws for an unknown value
  choices_[option] = value;
}

std::optional<double> Model::value(const std::string& input) const {
  if (const OptionSpec* option = exchanger_->option_for_input(input)) {
    return option->index_of(choice(option->name));
  }
  const auto found = values_.find(input);
  return found != values_.end() ? found->second : exchanger_->input(input).default_value;
}

const std::string& Model::choice(const std::string& option) const {
  const auto found = choices_.find(option);
  return found != choices_.end() ? found->second : exchanger_->option(option).allowed.front();
}

}  // namespace hxopt
