#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "model/dataset.hpp"
#include "model/exchanger.hpp"
#include "model/formula/formula.hpp"

namespace hxopt {

/// An input of a case's own is named by this and its name. Units are SI.
constexpr std::string_view kParameters = "parameters.";

struct Parameter {
  std::string name;
  std::string unit;
};

struct OwnOutput {
  std::string name;
  Measure measure;
  Formula formula;
};

/// A kind of exchanger with its options chosen and values for some or all of its inputs.
class Model {
 public:
  /// The exchanger must outlive it.
  explicit Model(const Exchanger& exchanger) : exchanger_(&exchanger) {}

  [[nodiscard]] const Exchanger& exchanger() const { return *exchanger_; }

  void set(const std::string& input, double value);
  void choose(const std::string& option, const std::string& value);
  /// Records that a search will choose this input's value.
  void search(const std::string& input) { searched_.insert(input); }
  [[nodiscard]] bool is_searched(const std::string& input) const {
    return searched_.contains(input);
  }
  /// Narrows the indices that an option's input may have in rows. By default it may have any.
  void offer(const std::string& input, const std::vector<double>& indices);
  [[nodiscard]] const std::vector<double>& offered(const std::string& input) const;
  /// Gives a stream, such as "hot" or "summer.cold", the data of its fluid.
  void set_stream_data(const std::string& side, std::shared_ptr<const Dataset> data) {
    stream_data_[side] = std::move(data);
  }
  /// Adds the case's own surfaces, whose names can then be chosen. It may be called once.
  void add_surfaces(const std::vector<NamedDataset>& surfaces);
  /// It may be called once, and must come before `add_points`.
  void add_parameters(const std::vector<Parameter>& parameters);
  /// Each point gets inputs of its own, such as "summer.hot.mass_flow". It may be called once.
  void add_points(const std::vector<std::string>& names);
  /// Adds an output. The names in its formula are checked when the model is traced.
  void define(const std::string& name, const std::string& unit, const std::string& formula);
  /// If this is an input, it becomes an output too, and so can be optimised or limited.
  void echo(const std::string& input);

  /// What was set, or else the input's fallback, if it has one.
  [[nodiscard]] std::optional<double> value(const std::string& input) const;
  [[nodiscard]] bool is_set(const std::string& input) const { return values_.contains(input); }
  [[nodiscard]] const std::string& choice(const std::string& option) const;
  /// The metal to assume where the case describes none, or "".
  [[nodiscard]] std::string assumed_metal() const {
    return exchanger_->assumed_metal != nullptr ? exchanger_->assumed_metal(*this) : "";
  }
  [[nodiscard]] const std::vector<NamedDataset>& surfaces() const { return surfaces_; }
  [[nodiscard]] const std::map<std::string, std::shared_ptr<const Dataset>>& stream_data() const {
    return stream_data_;
  }
  [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
  [[nodiscard]] const std::vector<std::string>& points() const { return points_; }
  [[nodiscard]] const std::vector<OwnOutput>& own_outputs() const { return own_outputs_; }
  [[nodiscard]] const std::set<std::string>& echoed() const { return echoed_; }

 private:
  void widen(Exchanger wider);

  const Exchanger* exchanger_;
  std::shared_ptr<const Exchanger> widened_;  ///< owns `*exchanger_`, once the case adds to it
  std::vector<Parameter> parameters_;
  std::vector<std::string> points_;
  std::vector<OwnOutput> own_outputs_;
  std::set<std::string> echoed_;
  std::set<std::string> searched_;
  std::vector<NamedDataset> surfaces_;
  std::map<std::string, double> values_;
  std::map<std::string, std::string> choices_;
  std::map<std::string, std::vector<double>> offered_;
  std::map<std::string, std::shared_ptr<const Dataset>> stream_data_;
};

}  // namespace hxopt
