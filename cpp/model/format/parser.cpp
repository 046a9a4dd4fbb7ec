// Reads an exported model from its text, in any version of the format up to the latest.
#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <set>
#include <utility>

#include "model/format/model_text.hpp"
#include "util/error.hpp"

namespace hxopt {
namespace {

constexpr std::size_t kMaxBytes = std::size_t{16} << 20;  // two real fluids take under 1 MB

int read_version(LineReader& lines) {
  if (!lines.accept("hxopt-model")) {
    throw InputError(
        "it must start with 'hxopt-model', in UTF-8; write it with 'hxopt export CASE'");
  }
  const double version = lines.number();
  if (version < 1 || version > kFormatVersion || version != std::floor(version)) {
    throw InputError("the format's version is " + show(version) + "; this hxopt reads up to " +
                     std::to_string(kFormatVersion) + ". Upgrade hxopt");
  }
  return static_cast<int>(version);
}

/// Reads the entries that follow the line "exchanger NAME", up to and including "end".
class Parser {
 public:
  Parser(LineReader& lines, const Catalogue& catalogue, const Exchanger& exchanger)
      : lines_(&lines), catalogue_(&catalogue), case_{Model(exchanger), {}} {}

  ExportedCase parse() {
    if (lines_->version > 1) {
      read_additions();
    }
    while (!lines_->accept("end")) {
      read_entry(lines_->keyword());
    }
    if (const std::string more = lines_->keyword(); !more.empty()) {
      throw InputError(quoted_word(more) + " follows 'end'; nothing may");
    }
    for (const auto& [name, range] : case_.variables) {
      case_.model.mark_searched(name);
      if (case_.model.exchanger().option_for_input(name) != nullptr) {
        case_.model.restrict_option(name, range.value_or(Range{}).choices);
      }
    }
    case_.model.add_input_as_output(case_.objective);
    for (const Limit& limit : case_.limits) {
      case_.model.add_input_as_output(limit.output);
    }
    return std::move(case_);
  }

 private:
  /// Reads the surfaces, parameters and operating points. They extend the exchanger's options and
  /// inputs, so they come before the entries that may refer to them.
  void read_additions() {
    for (const DatasetFormat& format : catalogue_->datasets) {
      if (format.adds_choices && lines_->accept(format.keyword)) {
        format.read(*lines_, case_.model);
      }
    }
    std::vector<Parameter> parameters;
    while (lines_->accept("parameter")) {
      parameters.push_back({lines_->word(), read_unit()});
    }
    case_.model.add_parameters(parameters);
    std::vector<std::string> points;
    while (lines_->accept("point")) {
      points.push_back(lines_->word());
    }
    case_.model.add_points(points);
  }

  /// Returns the keywords that may follow the additions, in this text's version of the format.
  [[nodiscard]] std::vector<std::string> keywords() const {
    std::vector<std::string> all = {"option", "input", "min", "max"};
    for (const DatasetFormat& format : catalogue_->datasets) {
      if (!format.adds_choices) {
        all.push_back(format.keyword);
      }
    }
    if (lines_->version > 1) {
      all.insert(all.end(), {"search", "minimize", "maximize", "output"});
    }
    if (lines_->version > 2) {
      all.emplace_back("choice");
    }
    return all;
  }

  void read_entry(const std::string& keyword) {
    if (keyword.empty()) {
      throw InputError("the text is cut short; it must close with 'end'");
    }
    if (const auto allowed = keywords(); std::ranges::count(allowed, keyword) == 0) {
      throw InputError("unknown entry " + quoted_word(keyword) + "; allowed: " + join(allowed));
    }
    const auto dataset = std::ranges::find(catalogue_->datasets, keyword, &DatasetFormat::keyword);
    if (dataset != catalogue_->datasets.end()) {
      dataset->read(*lines_, case_.model);
    } else if (keyword == "choice") {
      read_choice(lines_->word());
    } else {
      read_named_entry(keyword, lines_->word());
    }
  }

  void refuse_repeat(const std::string& keyword, const std::string& name) {
    if (!seen_.emplace(keyword, name).second) {
      throw InputError(keyword + " " + quoted_word(name) + " is given twice; give it once");
    }
  }

  /// Reads an entry whose keyword is followed by the name of an option, an input or an output.
  void read_named_entry(const std::string& keyword, const std::string& name) {
    refuse_repeat(keyword, name);
    Model& model = case_.model;
    if (keyword == "option") {
      const bool may_have_spaces = model.exchanger().option(name).surfaces_start.has_value();
      model.choose(name, may_have_spaces ? lines_->rest_of_line() : lines_->word());
    } else if (keyword == "input") {
      model.set(name, lines_->number());
    } else if (keyword == "output") {
      const std::string unit = read_unit();
      model.add_formula_output(name, unit, lines_->rest_of_line());
    } else if (keyword == "search") {
      case_.variables.push_back({name, read_range(model.exchanger().input(name))});
    } else if (keyword == "minimize" || keyword == "maximize") {
      if (!std::exchange(case_.objective, name).empty()) {
        throw InputError("the objective is given twice; give it once");
      }
      case_.maximize = keyword == "maximize";
    } else {
      Limit& limit = case_.limits.emplace_back(Limit{name});
      (keyword == "min" ? limit.low : limit.high) = lines_->number();
    }
  }

  /// Reads a "choice" line, which names one value of a searched option. The first such line for an
  /// option makes that option a variable.
  void read_choice(const std::string& key) {
    const OptionSpec* option = case_.model.exchanger().option_for_input(key);
    if (option == nullptr) {
      throw InputError("choice is for an option such as model.entropy, not for " +
                       quoted_word(key));
    }
    const std::string value = lines_->rest_of_line();
    const double index = option->index_of(value);
    refuse_repeat("choice of " + key, value);
    if (seen_.emplace("choice", key).second) {
      refuse_repeat("search", key);  // the option must not have a "search" line as well
      case_.variables.push_back({key});
    }
    std::optional<Range>& range =
        std::ranges::find(case_.variables, key, &VaryingInput::name)->range;
    std::vector<double> indices = range.value_or(Range{}).choices;
    indices.insert(std::ranges::upper_bound(indices, index), index);
    range = {indices.front(), indices.back(), /*whole=*/true, indices};
  }

  /// Reads the rest of a "search" line: "range LOW HIGH" or "choices A B ...". Version 2 also lists
  /// the values of a searched option in this way, by their indices.
  Range read_range(const InputSpec& input) {
    const std::string kind = lines_->word();
    const bool listed = kind == "choices";
    if (!listed && (kind != "range" || !input.domain.allowed_values.empty())) {
      throw InputError(input.name + " is searched by " + quoted_word(kind) + "; allowed: choices" +
                       (input.domain.allowed_values.empty() ? ", range" : ""));
    }
    std::vector<double> values = {lines_->number()};
    while (listed ? lines_->has_more() : values.size() < 2) {
      values.push_back(lines_->number());
    }
    for (const double value : values) {
      if (!input.domain.contains(value) || (input.domain.whole && value != std::floor(value))) {
        throw InputError(input.name + " is searched at " + show(value) + "; it must be " +
                         (input.domain.whole ? "a whole number, " : "") + input.domain.text);
      }
    }
    if (!std::ranges::is_sorted(values) ||
        (listed && std::ranges::adjacent_find(values) != values.end())) {
      throw InputError("the values of " + input.name + " must be in rising order" +
                       (listed ? ", each once" : ""));
    }
    return {values.front(), values.back(), input.domain.whole,
            listed ? values : std::vector<double>{}};
  }

  /// Reads a unit. The text has "-" for a pure number.
  std::string read_unit() {
    const std::string unit = lines_->word();
    return unit == "-" ? "" : unit;
  }

  LineReader* lines_;
  const Catalogue* catalogue_;
  ExportedCase case_;
  std::set<std::pair<std::string, std::string>> seen_;  ///< the keyword and name of each entry
};

}  // namespace

ExportedCase parse_model(const std::string& text, const Catalogue& catalogue) {
  LineReader lines(text);
  try {
    lines.version = read_version(lines);
    const Exchanger& exchanger = catalogue.find_exchanger(lines.expect("exchanger").word());
    return Parser(lines, catalogue, exchanger).parse();
  } catch (const InputError& error) {
    throw InputError("line " + std::to_string(lines.line_number()) + ": " + error.what());
  }
}

ExportedCase load_model(const std::string& path, const Catalogue& catalogue) {
  std::ifstream file(std::filesystem::path(std::u8string(path.begin(), path.end())),
                     std::ios::binary);
  std::string text;
  for (std::array<char, 4096> piece{}; file && text.size() <= kMaxBytes;) {
    file.read(piece.data(), piece.size());
    text.append(piece.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (text.size() > kMaxBytes) {
    throw InputError(path + " is over " + std::to_string(kMaxBytes >> 20) +
                     " MB, too long for a model");
  }
  if (!file.eof() || file.bad()) {
    throw InputError("cannot read " + path + "; it must be a file that 'hxopt export' wrote");
  }
  try {
    return parse_model(text, catalogue);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

}  // namespace hxopt
