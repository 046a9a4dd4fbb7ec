// The kernels of each ISA that this CPU has, against the C library.
#include <cstring>
#include <filesystem>
#include <fstream>
#include <functional>
#include <random>
#include <vector>

#include "backend/vector/cpus.hpp"
#include "backend/vector/dispatch.hpp"
#include "backend/vector/program.hpp"
#include "check.hpp"
#include "model/exchanger.hpp"
#include "physics/arrangements/effectiveness.hpp"

namespace {

using hxopt::Real;
using Values = std::vector<double>;

Values run(const std::function<Real(Real)>& function, const Values& x, int threads = 1) {
  hxopt::Graph graph;
  const hxopt::Program program(graph, 1, {function(Real::column(graph, 0))});
  Values y(x.size());
  const hxopt::Column<const double> from{x.data(), 1};
  const hxopt::Column<double> to{y.data(), 1};
  program.run(&from, &to, x.size(), threads);
  return y;
}

Values spread(double low, double high, std::size_t count) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> logarithm(std::log(low), std::log(high));
  Values x(count);
  for (double& value : x) {
    value = std::exp(logarithm(random));
  }
  return x;
}

template <class Function>
void agrees_with_libm(double low, double high, double share, Function function) {
  const Values x = spread(low, high, 2001), y = run(function, x);
  for (std::size_t i = 0; i < x.size(); ++i) {
    CHECK(near(y[i], function(x[i]), share));
  }
}

void test_functions() {
  using namespace std;  // so that one lambda serves for doubles and for Reals
  agrees_with_libm(1e-20, 50, 2e-14, [](auto x) { return exp(-x); });
  agrees_with_libm(1e-300, 1e300, 4e-15, [](auto x) { return log(x); });
  agrees_with_libm(1e-20, 50, 2e-14, [](auto x) { return expm1(-x); });
  agrees_with_libm(1e-20, 1e20, 4e-15, [](auto x) { return log1p(x); });
  agrees_with_libm(1e-6, 1e6, 2e-14, [](auto x) { return pow(x, -0.7422); });
  agrees_with_libm(1e-100, 1e100, 1e-15, [](auto x) { return sqrt(x) / (1 + x); });
  agrees_with_libm(1e-3, 1e18, 0, [](auto x) { return floor(x); });
}

void test_outside_the_domain() {
  for (const double y : run([](const Real& x) { return log(x); }, {-1, 0, NAN, INFINITY})) {
    CHECK(!std::isfinite(y));
  }
  const Values y = run([](const Real& x) { return exp(x); }, {-1e6, 1e6, NAN});
  CHECK(y[0] == 0 && !std::isfinite(y[1]) && std::isnan(y[2]));
}

void test_same_bits_anywhere() {
  const auto crossflow = [](const Real& N) { return hxopt::effectiveness::crossflow(N, 1); };
  const Values known = run(crossflow, {2, 400});
  CHECK(near(known[0], 0.614247239273578, 1e-12) && near(known[1], 0.9717949295876038, 1e-12));

  const Values x = spread(1e-3, 1e3, 20003), y = run(crossflow, x);
  CHECK(run(crossflow, x, 3) == y);
  for (const std::ptrdiff_t count : {1, 2, 5, 17, 131}) {
    CHECK(run(crossflow, {x.end() - count, x.end()}) == Values(y.end() - count, y.end()));
  }
}

/// A fin that is built in later takes neither the index nor the name of a case's surface.
void test_later_values_follow_the_surfaces() {
  const hxopt::Exchanger exchanger{
      .options = {
          {.name = "fin", .allowed = {"plain", "wavy", "pin", "mesh"}, .surfaces_start = 2}}};
  const std::vector<std::string> wanted = {"plain", "wavy", "mine", "mesh", "pin"};
  CHECK(exchanger.with_surfaces({"mine", "mesh"}).option("fin").allowed == wanted);
}

void test_cpu_quota() {
  namespace fs = std::filesystem;
  const fs::path root = fs::current_path() / "mock-system";
  const auto write = [&](const char* file, const char* text) {
    fs::create_directories((root / file).parent_path());
    std::ofstream(root / file) << text;
  };
  fs::remove_all(root);
  CHECK(!hxopt::cpu_quota(root.string()));
  write("proc/self/cgroup", "0::/pod/job\n");
  write("sys/fs/cgroup/pod/job/cpu.max", "max 100000\n");
  CHECK(!hxopt::cpu_quota(root.string()));
  write("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  CHECK(hxopt::cpu_quota(root.string()) == 3);

  write("proc/self/cgroup", "5:cpuset:/pod\n4:cpu,cpuacct:/docker/1\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  CHECK(!hxopt::cpu_quota(root.string()));
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
  CHECK(hxopt::cpu_quota(root.string()) == 1);
  fs::remove_all(root);
}

}  // namespace

int main() {
  test_later_values_follow_the_surfaces();
  test_cpu_quota();
  for (const std::string& isa : hxopt::available_isas()) {
    std::printf("%s\n", isa.c_str());
    hxopt::use_isa(isa);
    test_functions();
    test_outside_the_domain();
    test_same_bits_anywhere();
  }
  return failures == 0 ? 0 : 1;
}
