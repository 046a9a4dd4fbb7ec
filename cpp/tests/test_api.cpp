// Models and evaluators of the C API and its C++ header, through the shared library.
#include <cfenv>
#include <cstdlib>
#include <filesystem>
#include <new>
#include <thread>
#include <vector>

#include "api.hpp"

namespace {
thread_local long allocations = 0;
}

// The library's calls come here too.
[[gnu::visibility("default"), gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size + 1)) {
    return memory;
  }
  throw std::bad_alloc();
}
[[gnu::visibility("default")]] void* operator new(std::size_t size,
                                                  const std::nothrow_t&) noexcept {
  ++allocations;
  return std::malloc(size + 1);
}
[[gnu::visibility("default"), gnu::noinline]] void operator delete(void* memory) noexcept {
  std::free(memory);
}
[[gnu::visibility("default")]] void operator delete(void* memory, std::size_t) noexcept {
  operator delete(memory);
}

namespace {

using hxopt::Evaluator;
using hxopt::Model;

Evaluator flows() {
  return {preliminary(), {"hot.mass_flow", "fin_frequency"}, {"duty", "hot_pressure_drop"}};
}

Values points(std::size_t rows) {
  Values x;
  for (std::size_t i = 0; i < rows; ++i) {
    x.insert(x.end(), {0.5 + (1e-5 * static_cast<double>(i)), 782});
  }
  return x;
}

void test_reference_design() {
  const Values y = Evaluator(preliminary(), {}, {"area", "mass", "annual_cost", "violation"})({});
  CHECK(near(y[0], 142.75518, 1e-7) && near(y[1], 64.633044, 1e-7) && near(y[2], 6780.7059, 1e-7));
  CHECK(y[3] == 0);
  const Values z = flows()({1.66, 782});
  CHECK(near(z[0], 1071310.9, 1e-7) && near(z[1], 9342.740, 1e-7));
  CHECK(flows()({0, 782}) == Values{0, 0});
}

void test_lists() {
  for (const char* exchanger : {"plate-fin", "shell-and-tube"}) {
    Model model(exchanger);
    const auto outputs = model.outputs();
    CHECK(std::string(outputs.front().name) == "duty" && std::string(outputs.front().unit) == "W");
    CHECK(std::string(outputs.back().name) == "violation");
    CHECK(model.inputs().front().has_value == 0);
    const hxopt_field first = model.set(model.inputs().front().name, 0.25).inputs().front();
    CHECK(first.has_value == 1 && first.value == 0.25 && std::string(first.unit) == "m");
  }
  hxopt_field two[2] = {};
  int32_t count = 0;
  CHECK(hxopt_list_inputs(preliminary().get(), two, 1, &count, nullptr) == HXOPT_OK);
  CHECK(count > 30 && two[0].name[0] != 0 && two[1].name[0] == 0);
  CHECK(hxopt_list_inputs(preliminary().get(), two, -1, &count, nullptr) == HXOPT_BAD_INPUT);
}

void test_null_pointers() {
  hxopt_error error;
  hxopt_model* model = nullptr;
  hxopt_evaluator* evaluator = nullptr;
  int32_t count = 0;
  double x[2] = {1, 782}, y[2];
  const Evaluator sound = flows();
  CHECK(hxopt_create("plate-fin", &model, &error) == HXOPT_OK && error.message[0] == 0);
  hxopt_model* other = model;
  for (const hxopt_status status : {
           hxopt_create(nullptr, &other, &error),
           hxopt_create("plate-fin", nullptr, nullptr),
           hxopt_load(nullptr, &other, &error),
           hxopt_parse(nullptr, &other, &error),
           hxopt_set(nullptr, "hot_length", 1, &error),
           hxopt_set(model, nullptr, 1, &error),
           hxopt_choose(nullptr, "level", "detailed", &error),
           hxopt_choose(model, nullptr, "detailed", &error),
           hxopt_choose(model, "level", nullptr, &error),
           hxopt_list_inputs(nullptr, nullptr, 0, &count, &error),
           hxopt_list_inputs(model, nullptr, 1, &count, &error),
           hxopt_list_outputs(nullptr, nullptr, 0, &count, &error),
           hxopt_list_outputs(model, nullptr, 0, nullptr, &error),
           hxopt_prepare(nullptr, "", "duty", &evaluator, &error),
           hxopt_prepare(model, nullptr, "duty", &evaluator, &error),
           hxopt_prepare(model, "", nullptr, &evaluator, &error),
           hxopt_prepare(model, "", "duty", nullptr, &error),
           hxopt_evaluate(nullptr, 1, x, y),
           hxopt_evaluate(sound.get(), 1, nullptr, y),
           hxopt_evaluate(sound.get(), 1, x, nullptr),
           hxopt_evaluate_strided(nullptr, 1, x, 2, 1, y, 2, 1, 1),
           hxopt_check(sound.get(), nullptr, &error),
           hxopt_check(nullptr, x, &error),
       }) {
    CHECK(status == HXOPT_BAD_INPUT);
  }
  CHECK(has(error.message, "evaluator is null") && other == nullptr && evaluator == nullptr);
  hxopt_free_model(model);
  hxopt_free_model(nullptr);
  hxopt_free_evaluator(nullptr);
  CHECK(has(hxopt_status_text(-7), "not a status") && has(hxopt_version(), "."));
}

void test_bad_names_and_values() {
  const auto prepare = [](const Model& model, const char* input, const char* output) {
    return error_message_of([&] { Evaluator(model, {input}, {output}); });
  };
  CHECK(
      has(error_message_of([] { Model("plate"); }), "'plate'; allowed: plate-fin, shell-and-tube"));
  CHECK(
      has(error_message_of([] { preliminary().set("depth", 1); }), "'depth'; allowed: hot_length"));
  CHECK(has(error_message_of([] { preliminary().set("hot_length", NAN); }), "it must be above 0"));
  CHECK(has(error_message_of([] { preliminary().choose("level", "x"); }), "detailed, literature"));
  CHECK(has(prepare(preliminary(), "flow", "duty"), "unknown input 'flow'"));
  CHECK(has(prepare(preliminary(), "hot_length", "heat"), "unknown output 'heat'"));
  CHECK(has(prepare(preliminary(), "hot_length,cold_length", "duty"), "one name"));
  CHECK(has(prepare(preliminary(), "hot_length cold_length", "duty"), "unknown input"));
  CHECK(has(prepare(Model("plate-fin"), "hot_length", "duty"), "cold_length is missing"));
  CHECK(has(error_message_of([] { Evaluator(preliminary(), {}, {}); }), "outputs is empty"));
  CHECK(has(error_message_of([] { Evaluator(preliminary(), {}, {20000, "duty"}); }),
            "the most is 16384"));
  CHECK(has(error_message_of([] { flows()({1}); }), "it must have 2"));

  std::string accents;
  for (int i = 0; i < 5000; ++i) {
    accents += "\xc3\xa9";
  }
  CHECK(error_message_of([&] { Model("x" + accents); }).ends_with("\xc3\xa9"));
  CHECK(error_message_of([&] { Model("xx" + accents); }).ends_with("\xc3\xa9"));
}

void test_batches() {
  const Evaluator evaluator = flows();
  const hxopt_evaluator* handle = evaluator.get();
  Values x = points(3), y(6), columns(6);
  CHECK(hxopt_evaluate(handle, 0, nullptr, nullptr) == HXOPT_OK);
  CHECK(hxopt_evaluate(handle, -1, x.data(), y.data()) == HXOPT_BAD_INPUT);
  CHECK(hxopt_evaluate_strided(handle, 3, x.data(), 2, 1, y.data(), 2, 1, 0) == HXOPT_BAD_INPUT);
  CHECK(hxopt_evaluate_strided(handle, 3, x.data(), 2, 1, y.data(), 0, 1, 1) == HXOPT_BAD_INPUT);

  CHECK(evaluator.evaluate(3, x.data(), y.data()) == HXOPT_OK);
  CHECK(hxopt_evaluate_strided(handle, 3, &x[4], -2, 1, columns.data(), 1, 3, 1) == HXOPT_OK);
  CHECK(columns == Values{y[4], y[2], y[0], y[5], y[3], y[1]});

  Values spoilt(6);
  x[3] = 2e4;
  CHECK(evaluator.evaluate(3, x.data(), spoilt.data()) == HXOPT_CANNOT_RATE);
  CHECK(std::isnan(spoilt[2]) && std::isnan(spoilt[3]) && spoilt[0] == y[0] && spoilt[5] == y[5]);
}

void test_check() {
  const Evaluator evaluator = flows();
  hxopt_error error;
  const auto status = [&](const Values& x) {
    return hxopt_check(evaluator.get(), x.data(), &error);
  };
  CHECK(status({1.66, 782}) == HXOPT_OK);
  CHECK(status({0.166, 782}) == HXOPT_OUT_OF_RANGE);
  CHECK(has(error.message, "hot_reynolds is 57.735, below the minimum of 120 (the range of"));
  CHECK(status({1.66, 2e4}) == HXOPT_CANNOT_RATE);
  CHECK(has(error.message, "pitch (fin_thickness = 0.000102 m, fin_frequency = 20000 1/m)"));
  CHECK(status({-1, 782}) == HXOPT_CANNOT_RATE && has(error.message, "hot.mass_flow must be"));
  CHECK(status({1e300, 782}) == HXOPT_CANNOT_RATE && has(error.message, "too extreme"));
}

std::size_t threads_running() {
  std::error_code ignored;  // outside Linux there is no such folder
  const std::filesystem::directory_iterator tasks("/proc/self/task", ignored);
  return static_cast<std::size_t>(std::distance(begin(tasks), end(tasks)));
}

void test_no_allocation_and_no_thread() {
  const Values x = points(100000);
  Values y(x.size());
  const Model model = preliminary();
  const std::size_t threads = threads_running();
  long before = allocations;
  const Evaluator evaluator(model, {"hot.mass_flow", "fin_frequency"}, {"duty", "area"});
#ifndef _WIN32                        // a DLL keeps its own operator new
  CHECK(allocations > before + 100);  // so the count does see into the library
#endif
  before = allocations;
  for (const int rows : {1, 7, 100000}) {
    CHECK(evaluator.evaluate(rows, x.data(), y.data()) == HXOPT_OK);
  }
  CHECK(allocations == before && threads_running() == threads);
}

void test_floating_point_environment() {
  const Values expected = flows()({1.66, 782});
  std::fenv_t usual;
  std::fegetenv(&usual);
  std::feclearexcept(FE_ALL_EXCEPT);
  std::fesetround(FE_UPWARD);
#ifdef __GLIBC__
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
  const int traps = fegetexcept();
#endif
  const Evaluator evaluator = flows();
  const double x[] = {1.66, 782, 1e300, 782, 1, 0, NAN, 2e4};
  double y[8];
  CHECK(evaluator.evaluate(4, x, y) == HXOPT_CANNOT_RATE);
  CHECK(hxopt_check(evaluator.get(), x + 6, nullptr) == HXOPT_CANNOT_RATE);
  CHECK(std::fetestexcept(FE_ALL_EXCEPT) == 0 && std::fegetround() == FE_UPWARD);
#ifdef __GLIBC__
  CHECK(fegetexcept() == traps);
#endif
  std::fesetenv(&usual);
  CHECK(Values(y, y + 2) == expected);
}

void test_concurrent_callers() {
  constexpr int kRows = 30000;
  const Model model = preliminary();
  const Evaluator shared = flows();
  const Values x = points(kRows);
  Values expected(x.size());
  CHECK(shared.evaluate(kRows, x.data(), expected.data()) == HXOPT_OK);
  // At so low a flow, conduction along the plates matters, which the literature level warns of.
  hxopt_error remark;
  CHECK(hxopt_check(shared.get(), x.data(), &remark) == HXOPT_OUT_OF_RANGE);
  CHECK(has(remark.message, "conduction_parameter"));
  std::vector<std::thread> callers;
  for (int threads = 1; threads <= 4; ++threads) {
    callers.emplace_back([&, threads] {
      for (int round = 0; round < 4; ++round) {
        const Evaluator own(model, {"hot.mass_flow", "fin_frequency"},
                            {"duty", "hot_pressure_drop"});
        const hxopt_evaluator* handle = (round % 2 == 0 ? own : shared).get();
        Values y(x.size());
        CHECK(hxopt_evaluate_strided(handle, kRows, x.data(), 2, 1, y.data(), 2, 1, threads) == 0);
        CHECK(y == expected && hxopt_check(handle, x.data(), nullptr) == HXOPT_OUT_OF_RANGE);
        CHECK(!model.outputs().empty() && !error_message_of([] { Model("?"); }).empty());
      }
    });
  }
  for (std::thread& caller : callers) {
    caller.join();
  }
}

void test_derivatives() {
  const Evaluator rate(preliminary(), {"hot.mass_flow"},
                       {"duty", "d(duty)/d(hot.mass_flow)", "d(area)/d(hot_length)", "area"});
  const Values at = rate({1.66}), above = rate({1.66 + 1e-5}), below = rate({1.66 - 1e-5});
  CHECK(near(at[1], (above[0] - below[0]) / 2e-5, 1e-8));
  CHECK(near(at[2], at[3] / 0.3, 1e-14));
  CHECK(
      has(error_message_of([] { Evaluator(preliminary(), {}, {"d(duty)/d(flow)"}); }), "unknown"));
}

}  // namespace

int main() {
  test_reference_design();
  test_lists();
  test_null_pointers();
  test_bad_names_and_values();
  test_batches();
  test_check();
  test_no_allocation_and_no_thread();
  test_floating_point_environment();
  test_concurrent_callers();
  test_derivatives();
  return failures == 0 ? 0 : 1;
}
