// Reads a model from its text, in any format up to the latest.
#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <locale>
#include <set>
#include <span>
#include <sstream>
#include <utility>

#include "model/format/model_format.hpp"
#include "model/format/model_text.hpp"
#include "util/error.hpp"

namespace hxopt {
namespace {

constexpr std::size_t kMaxBytes = std::size_t{16} << 20;  // two real fluids take under 1 MB

std::string quote(const std::string& word) { return "'" + printable(word) + "'"; }

class Parser {
 public:
  explicit Parser(const std::string& text)
      : text_(text.starts_with("\xef\xbb\xbf") ? text.substr(3) : text) {}

  [[nodiscard]] std::size_t line() const { return line_; }

  LimitedModel parse() {
    if (key() != "hxopt-model") {
      throw InputError(
          "it must start with 'hxopt-model', in UTF-8; write it with 'hxopt export CASE'");
    }
    version_ = number();
    if (version_ < 1 || version_ > kFormatVersion || version_ != std::floor(version_)) {
      throw InputError("the format's version is " + show(version_) + "; this hxopt reads up to " +
                       std::to_string(kFormatVersion) + ". Upgrade hxopt");
    }
    expect("exchanger");
    LimitedModel read{Model(word()), {}};
    std::string kind = key();
    std::vector<Surface> surfaces;
    for (; kind == "surface" && version_ > 1; kind = key()) {
      surfaces.push_back(surface());
    }
    read.model.add_surfaces(surfaces);
    std::vector<Parameter> parameters;
    for (; kind == "parameter" && version_ > 1; kind = key()) {
      parameters.push_back({word(), unit()});
    }
    read.model.add_parameters(parameters);
    std::vector<std::string> points;
    for (; kind == "point" && version_ > 1; kind = key()) {
      points.push_back(word());
    }
    read.model.add_points(points);
    for (; kind != "end"; kind = key()) {
      read_entry(kind, read);
    }
    read.model.echo(read.objective);
    for (const Limit& limit : read.limits) {
      read.model.echo(limit.output);
    }
    if (const std::string more = key(); !more.empty()) {
      throw InputError(quote(more) + " follows 'end'; nothing may");
    }
    return read;
  }

 private:
  void read_entry(const std::string& kind, LimitedModel& read) {
    if (kind.empty()) {
      throw InputError("the text is cut short; it must close with 'end'");
    }
    std::vector<std::string> kinds = {"option", "input", "min", "max", "fluid"};
    if (version_ > 1) {
      kinds.insert(kinds.end(), {"search", "minimize", "maximize", "output"});
    }
    if (std::find(kinds.begin(), kinds.end(), kind) == kinds.end()) {
      throw InputError("unknown entry " + quote(kind) + "; allowed: " + join(kinds));
    }
    const std::string name = word();
    if (!seen_.emplace(kind, name).second) {
      throw InputError(kind + " " + quote(name) + " is given twice; give it once");
    }
    if (kind == "option") {
      const bool may_have_spaces = read.model.exchanger().option(name).takes_surfaces;
      read.model.choose(name, may_have_spaces ? rest() : word());
    } else if (kind == "input") {
      read.model.set(name, number());
    } else if (kind == "output") {
      const std::string its_unit = unit();
      read.model.define(name, its_unit, rest());
    } else if (kind == "fluid") {
      read.model.fill(name, fluid());
    } else if (kind == "search") {
      read.variables.push_back({name, range(read.model.exchanger().input(name))});
      read.model.search(name);
      if (read.model.exchanger().option_behind(name) != nullptr) {
        read.model.offer(name, read.variables.back().range.value_or(Range{}).choices);
      }
    } else if (kind == "minimize" || kind == "maximize") {
      if (!std::exchange(read.objective, name).empty()) {
        throw InputError("the objective is given twice; give it once");
      }
      read.maximize = kind == "maximize";
    } else {
      Limit& limit = read.limits.emplace_back(Limit{name});
      (kind == "min" ? limit.low : limit.high) = number();
    }
  }

  Range range(const InputSpec& input) {
    const std::string kind = word();
    const bool listed = kind == "choices";
    if (!listed && (kind != "range" || !input.domain.only.empty())) {
      throw InputError(input.name + " is searched by " + quote(kind) + "; allowed: choices" +
                       (input.domain.only.empty() ? ", range" : ""));
    }
    std::vector<double> values = {number()};
    while (listed ? has_more() : values.size() < 2) {
      values.push_back(number());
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

  Fluid fluid() {
    const std::string phase = word();
    if (phase != "liquid" && phase != "gas") {
      throw InputError("the phase is " + quote(phase) + "; allowed: liquid, gas");
    }
    Fluid read{.liquid = phase == "liquid"};
    expect("coldest");
    read.coldest = number();
    read.why_coldest = rest();
    expect("hottest");
    read.hottest = number();
    read.why_hottest = rest();
    for (const auto& [name, table] :
         std::span(kFluidTables, version_ == 1 ? 4 : std::size(kFluidTables))) {
      read.*table = numbers(name);
    }
    if (version_ > 1) {
      expect("dense");
      read.dense = number() != 0;
      expect("saturation_slope");
      read.saturation_slope = number();
      expect("caution");
      read.caution = rest();
    }
    return read;
  }

  Surface surface() {
    Surface read{.name = rest()};
    for (const auto& [name, size] : kSurfaceSizes) {
      expect(name);
      read.*size = number();
    }
    if (expect("continuous"); has_more()) {
      read.continuous = number() != 0;
    }
    read.reynolds = numbers("reynolds");
    if (expect("j"); has_more() && words_.peek() == '=') {
      const std::string j = rest().substr(1);
      if (expect("f"); word() != "=") {
        throw InputError("j is a formula, so f must be one too");
      }
      read.define(j, rest());
    } else {
      read.j = numbers();
      read.f = numbers("f");
    }
    return read;
  }

  /// Those on the rest of the line.
  std::vector<double> numbers() {
    std::vector<double> values;
    while (has_more()) {
      values.push_back(number());
    }
    return values;
  }

  /// Those on the next line, which must start with `name`.
  std::vector<double> numbers(const std::string& name) {
    expect(name);
    return numbers();
  }

  /// The first word of the next line, skipping blank lines and comments. Empty at the end.
  std::string key() {
    if (has_more()) {
      throw InputError(quote(word()) + " is one word too many");
    }
    for (std::string text; std::getline(text_, text);) {
      ++line_;
      words_.clear();
      words_.str(text.substr(0, text.find_last_not_of(" \t\r\x1a") + 1));
      if (has_more() && words_.peek() != '#') {
        return word();
      }
      words_.str("");
    }
    return "";
  }

  void expect(const std::string& wanted) {
    if (const std::string found = key(); found != wanted) {
      throw InputError("it starts with " + quote(found) + "; it must start with '" + wanted + "'");
    }
  }

  bool has_more() { return (words_ >> std::ws).peek() != std::char_traits<char>::eof(); }

  std::string word() {
    std::string text;
    if (!(words_ >> text)) {
      throw InputError("it ends too soon; a name or a value is missing");
    }
    return text;
  }

  std::string unit() {
    const std::string text = word();
    return text == "-" ? "" : text;
  }

  std::string rest() {
    std::string text;
    std::getline(words_ >> std::ws, text);
    return text;
  }

  double number() {
    const std::string text = word();
    digits_.clear();
    digits_.str(text);
    double value = 0;
    if (!(digits_ >> value) || !digits_.eof() || !std::isfinite(value)) {
      throw InputError(quote(text) + " must be a finite number, with a decimal point");
    }
    return value;
  }

  /// The host may have set a locale with a decimal comma.
  static std::istringstream classic() {
    std::istringstream stream;
    stream.imbue(std::locale::classic());
    return stream;
  }

  std::istringstream text_;
  std::istringstream words_ = classic();
  std::istringstream digits_ = classic();
  std::size_t line_ = 0;
  double version_ = 0;
  std::set<std::pair<std::string, std::string>> seen_;
};

}  // namespace

LimitedModel parse_model(const std::string& text) {
  Parser parser(text);
  try {
    return parser.parse();
  } catch (const InputError& error) {
    throw InputError("line " + std::to_string(parser.line()) + ": " + error.what());
  }
}

LimitedModel load_model(const std::string& path) {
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
    return parse_model(text);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

}  // namespace hxopt
