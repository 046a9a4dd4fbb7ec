// Damages exported models and their formulas at random, and takes each through the C API as far as
// it is accepted: parsing, rating and optimising. It must be used or refused with a message. The
// sanitizers see any other outcome.
//
// For a longer run: test_fuzz TRIALS SEED. With a third argument it writes each model to that file
// before it tries it.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <random>
#include <sstream>

#include "api.hpp"

namespace {

using Words = std::vector<std::string>;
using Lines = std::vector<Words>;

const Words kNumbers = {"0",      "-0",       "1",   "-1",    "2",          "3",
                        "0.5",    "1e-9",     "1e9", "1e-30", "1e30",       "1e-300",
                        "1e300",  "4.9e-324", "255", "65536", "2147483648", "9007199254740993",
                        "1.7e308"};
const Words kFormulaParts = {"(",          ")",           ",",
                             "+",          "-",           "*",
                             "/",          "^",           "**",
                             ".",          "e",           "0",
                             "1",          "1e308",       "1e-308",
                             "2.5",        "mass",        "duty",
                             "area",       "price",       "min(",
                             "max(",       "log(",        "exp(",
                             "sqrt(",      "abs(",        "pi",
                             "if(",        "<",           ">",
                             "reynolds",   "night.duty",  "hot.mass_flow",
                             "hot_layers", "metal_price", "\xff"};

Lines read(const std::string& name) {
  Lines lines;
  std::ifstream file(STORED + name);
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line);
    lines.emplace_back(std::istream_iterator<std::string>(words),
                       std::istream_iterator<std::string>());
  }
  return lines;
}

class Fuzzer {
 public:
  explicit Fuzzer(unsigned seed) : random_(seed) {}

  std::string damaged(Lines lines) {
    for (std::size_t edits = 1 + (below(5) / 3); edits > 0; --edits) {
      edit(lines);
    }
    std::string text;
    for (const Words& line : lines) {
      for (const std::string& word : line) {
        text += word + " ";
      }
      text += "\n";
    }
    return text;
  }

  std::size_t below(std::size_t count) { return random_() % count; }

 private:
  template <class List>
  auto& any(List& list) {
    return list[below(list.size())];
  }

  /// One that is valid, so that the damage gets past the parser.
  std::string formula(int depth) {
    static const Words leaves = {"0", "1", "-2.5", "1e300", "mass", "duty", "hot_layers"};
    static const Words functions = {"log", "exp", "tanh", "sqrt", "abs", "-"},
                       pairs = {"min", "max"};
    static const Words operators = {" + ", " - ", " * ", " / ", " ^ "};
    const std::size_t kind = depth == 0 ? 0 : below(4);
    if (kind == 0) {
      return any(leaves);
    }
    const std::string first = formula(depth - 1).insert(0, 1, '(');
    if (kind == 1) {
      return any(functions) + first + ")";
    }
    const std::string second = formula(depth - 1) + ")";
    return kind == 2 ? any(pairs) + first + ", " + second : first + any(operators) + second;
  }

  void edit_formula(Words& line) {
    const std::size_t start = line[0] == "output" ? 3 : 2;
    if (line.size() <= start || below(2) == 0) {
      line.resize(start, "-");
      line.push_back(formula(4));
    } else if (below(8) == 0) {
      line[start].insert(0, std::size_t{1} << below(16), any(kFormulaParts).front());
    } else {
      line[start + below(line.size() - start)] = any(kFormulaParts) + any(kFormulaParts);
    }
  }

  /// Searches an input or an option over a range or a list, which may be reversed or repeat itself.
  void edit_search(Words& line) {
    const bool is_option = line[0] == "option", listed = is_option || below(2) == 0;
    const double own = std::strtod(line.back().c_str(), nullptr);
    line = {"search", (is_option ? "model." : "") + line[1], listed ? "choices" : "range"};
    for (std::size_t count = listed ? 1 + below(4) : 2; count > 0; --count) {
      const double near = is_option ? static_cast<double>(below(3))
                                    : std::ldexp(own, static_cast<int>(below(3)) - 1);
      line.push_back(below(4) == 0 ? any(kNumbers) : (std::ostringstream() << near).str());
    }
    if (below(4) > 0) {
      std::sort(line.begin() + 3, line.end(), [](const std::string& a, const std::string& b) {
        return std::strtod(a.c_str(), nullptr) < std::strtod(b.c_str(), nullptr);
      });
    }
  }

  void edit(Lines& lines) {
    Words& line = any(lines);
    const Words other = any(lines);
    if (line.size() < 2 || other.empty()) {
      return;
    }
    const std::size_t kind = below(10), place = 1 + below(line.size() - 1);
    if (line[0] == "output" || line[1] == "=") {
      edit_formula(line);
    } else if (kind < 4 && (line[0] == "input" || line[0] == "search" || line[0] == "option")) {
      edit_search(line);
    } else if (kind < 6) {
      line[std::max<std::size_t>(place, line.size() > 2 ? 2 : 1)] = any(kNumbers);
    } else if (kind == 6) {
      line.insert(line.begin() + static_cast<std::ptrdiff_t>(place), std::string(line[place]));
    } else if (kind == 7) {
      line[place] = other[std::min(place, other.size() - 1)];
    } else if (kind == 8) {
      line.resize(below(2) == 0 ? 0 : place);
    } else {
      line = other;
    }
  }

  std::mt19937 random_;
};

struct Tally {
  int parsed = 0, rated = 0, optimised = 0;
};

/// Runs `work`. A refusal must be one for bad input, with a reason.
template <class Work>
void attempt(int& successes, Work work) {
  try {
    work();
    ++successes;
  } catch (const hxopt::Error& error) {
    CHECK(error.status() != HXOPT_FAILED && *error.what() != '\0');
  }
}

void try_model(const std::string& text, Tally& tally) {
  attempt(tally.parsed, [&] {
    const hxopt::Model model = hxopt::Model::parse(text);
    Words variables;
    for (const hxopt_field& field : model.variables()) {
      variables.emplace_back(field.name);
    }
    attempt(tally.rated, [&] {
      const hxopt::Evaluator evaluator(model, variables, {"duty", "violation"});
      Values outputs(2);
      const hxopt_status status =
          evaluator.evaluate(1, Values(variables.size() + 1, 1).data(), outputs.data());
      CHECK(status != HXOPT_OK || std::isfinite(outputs[0]));
    });
    attempt(tally.optimised,
            [&] { CHECK(std::isfinite(hxopt::Optimizer(model, {}, {"duty"})({}).outputs[0])); });
  });
}

}  // namespace

int main(int count, char** arguments) {
  const int trials = count > 1 ? std::stoi(arguments[1]) : 300;
  Fuzzer fuzzer(count > 2 ? static_cast<unsigned>(std::stoul(arguments[2])) : 1);
  std::vector<Lines> models;
  for (const char* name :
       {"model-1.txt", "model-2.txt", "model-2-search.txt", "model-2-surfaces.txt",
        "model-2-formulas.txt", "model-2-options.txt", "model-3.txt", "model-3-choices.txt"}) {
    models.push_back(read(name));
  }
  Tally tally;
  for (int trial = 0; trial < trials; ++trial) {
    const std::string text = fuzzer.damaged(models[fuzzer.below(models.size())]);
    if (count > 3) {
      std::ofstream(arguments[3]) << text;
    }
    try_model(text, tally);
  }
  std::printf("%d parsed, %d rated, %d optimised\n", tally.parsed, tally.rated, tally.optimised);
  CHECK(tally.parsed < trials && tally.rated > trials / 10 && tally.optimised > trials / 50);
  return failures == 0 ? 0 : 1;
}
