// Exported models through the C API: those of each format, and damaged ones.
#include <fstream>
#include <random>
#include <sstream>

#include "api.hpp"

namespace {

using hxopt::Evaluator;
using hxopt::Model;

std::string contents(const char* path) {
  return (std::ostringstream() << std::ifstream(path).rdbuf()).str();
}

void test_stored_model() {
  Model model = Model::load(STORED "model-1.txt");
  const Evaluator evaluator(model, {"cold.mass_flow"}, {"duty", "violation"});
  const Values y = evaluator({68.9});
  CHECK(near(y[0], 4385615, 1e-4) && near(y[1], 1 - (y[0] / 5e6), 1e-9));
  CHECK(has(error_message_of([&] { evaluator({1}); }), "it would boil"));
  CHECK(has(error_message_of([&] { model.set("cold.inlet_pressure", 1e6); }), "export it again"));
  CHECK(has(error_message_of([] { Model::load(STORED); }), "cannot read"));
  CHECK(has(error_message_of([] { Model::load(STORED "absent"); }), "cannot read"));

  const std::string text = contents(STORED "model-1.txt");
  for (std::size_t length = 0; length + 1 < text.size(); length += 7) {
    CHECK(error_message_of([&] { Model::parse(text.substr(0, length)); }).starts_with("line "));
  }
  const auto edited = [&](const std::string& from, const std::string& to) {
    return error_message_of(
        [&] { Model::parse(std::string(text).replace(text.find(from), from.size(), to)); });
  };
  CHECK(edited("hxopt-model 1\n", "\xef\xbb\xbfhxopt-model 1\r\n\r\n# a comment\r\n").empty());
  CHECK(has(edited("hxopt-model 1", "hxopt-model 4"), "Upgrade hxopt"));
  CHECK(has(edited("68.9", "68,9"), "'68,9' must be a finite number"));
  CHECK(has(edited("68.9", "68 900"), "'900' is one word too many"));
  CHECK(has(edited("\nend", "\nmin duty 1\nend"), "given twice"));
  CHECK(has(edited("\ndensity ", "\ndensity 1 "), "equally long"));
}

void test_stored_model_with_enthalpies() {
  const Evaluator evaluator(Model::load(STORED "model-2.txt"), {"cold.mass_flow"}, {"duty"});
  CHECK(near(evaluator({1})[0], 60732.6, 1e-4));
  std::string text = contents(STORED "model-2.txt");
  text.replace(text.find("\nenthalpy 0 "), 12, "\nenthalpy 1e9 ");
  CHECK(has(error_message_of([&] { Model::parse(text); }), "rising temperatures and enthalpies"));
}

void test_stored_model_at_the_detailed_level() {
  Model model = Model::load(STORED "model-1.txt");  // its enthalpies are the integral of cp
  model.choose("level", "detailed");
  const Values y =
      Evaluator(model, {"cold.mass_flow"}, {"duty", "cold_outlet_temperature"})({68.9});
  CHECK(near(y[0], 68.9 * 4180 * (y[1] - 298.15), 1e-3));
}

void test_stored_model_with_kerns_own_friction() {
  const Evaluator evaluator(Model::load(STORED "model-3.txt"), {"tube_passes"},
                            {"tube_pressure_drop"});
  CHECK(near(evaluator({2})[0], 15232, 1e-4));
}

/// Version 2 knows a searched surface by its index, and so do programs.
void test_stored_surfaces_keep_their_indices() {
  Model model = Model::load(STORED "model-2-surfaces.txt");
  CHECK(
      has(error_message_of([&] { model.set("model.fin", -1); }), "4 for 1/8-15.2, 5 for wide fin"));
}

void test_choices_by_name_are_those_by_index() {
  const auto best = [](const std::string& text) {
    return hxopt::Optimizer(Model::parse(text), {}, {"annual_cost", "model.fin"})({}).outputs;
  };
  const std::string named = contents(STORED "model-3-choices.txt");
  CHECK(best(named) == best(contents(STORED "model-2-surfaces.txt")));

  const auto with_line = [&](const std::string& line) {
    return error_message_of(
        [&] { Model::parse(std::string(named).insert(named.rfind("end"), line)); });
  };
  CHECK(with_line("choice model.fin plain\n").empty());
  CHECK(has(with_line("choice model.fin wide fin\n"), "'wide fin' is given twice"));
  CHECK(has(with_line("choice model.fin pin\n"), "model.fin is 'pin'; allowed: offset-strip"));
  CHECK(has(with_line("choice length 1\n"), "not for 'length'"));
  CHECK(has(with_line("search model.fin choices 0\n"), "'model.fin' is given twice"));
}

void test_a_repeated_choice_is_refused() {
  std::string text = contents(STORED "model-2-options.txt");
  CHECK(
      near(hxopt::Optimizer(Model::parse(text), {}, {"total_cost"})({}).outputs[0], 14591.4, 1e-5));
  const std::string layouts = "model.layout choices 0 1";
  text.replace(text.find(layouts), layouts.size(), "model.shell_side choices 0 0 1");
  CHECK(has(error_message_of([&] { Model::parse(text); }), "in rising order, each once"));
}

/// A damaged model is read or refused. The sanitizers see any other outcome.
void test_damaged_models(const char* path) {
  const std::string whole = contents(path);
  const std::vector<std::string> scraps = {"",    " ",     "\n",    "-",    "0",
                                           "nan", "1e999", "end\n", "\xff", "fluid "};
  std::mt19937 random(1);
  int refused = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = whole;
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const std::size_t place = random() % text.size(), length = random() % 12;
      text.replace(place, length, scraps[random() % scraps.size()]);
    }
    refused += error_message_of([&] { Model::parse(text); }).empty() ? 0 : 1;
  }
  CHECK(refused > 1000 && refused < 2000);
  for (std::size_t length = 0; length + 1 < whole.size(); length += 7) {
    CHECK(!error_message_of([&] { Model::parse(whole.substr(0, length)); }).empty());
  }
}

}  // namespace

int main() {
  test_stored_model();
  test_stored_model_with_enthalpies();
  test_stored_model_at_the_detailed_level();
  test_stored_model_with_kerns_own_friction();
  test_stored_surfaces_keep_their_indices();
  test_choices_by_name_are_those_by_index();
  test_a_repeated_choice_is_refused();
  test_damaged_models(STORED "model-2.txt");
  test_damaged_models(STORED "model-2-search.txt");
  test_damaged_models(STORED "model-2-surfaces.txt");
  test_damaged_models(STORED "model-2-formulas.txt");
  test_damaged_models(STORED "model-3-choices.txt");
  return failures == 0 ? 0 : 1;
}
