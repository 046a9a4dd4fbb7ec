#include "backend/vector/cpus.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <fstream>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

namespace hxopt {
namespace {

constexpr int kNoQuota = INT_MAX;

/// Returns the CPU quota in one cgroup folder, or kNoQuota. A group without a quota holds "max" in
/// cgroup v2, and -1 in v1.
int quota_in(const std::string& folder) {
  double time = 0, period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> time >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> time;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? static_cast<int>(std::min(std::ceil(time / period), 1e6))
                                : kNoQuota;
}

/// Returns the tightest quota of a group and its ancestors, since all of them apply.
int quota_along(const std::string& mount, std::string group) {
  int tightest = quota_in(mount);
  for (; group.starts_with('/'); group.erase(group.rfind('/'))) {
    tightest = std::min(tightest, quota_in(mount + group));
  }
  return tightest;
}

}  // namespace

std::optional<int> cpu_quota(const std::string& root) {
  const std::string unified = root + "/sys/fs/cgroup", legacy = unified + "/cpu";
  int tightest = kNoQuota;
  std::ifstream groups(root + "/proc/self/cgroup");
  // Each line is NUMBER:CONTROLLERS:GROUP. Version 2 names no controllers.
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    if (controllers.empty()) {
      tightest = std::min(tightest, quota_along(unified, group));
    } else if (controllers == "cpu" || controllers.starts_with("cpu,") ||
               controllers.ends_with(",cpu")) {
      tightest = std::min(tightest, quota_along(legacy, group));
    }
  }
  return tightest == kNoQuota ? std::nullopt : std::optional(tightest);
}

int usable_cpus() {
#ifdef __linux__
  static const int quota = cpu_quota().value_or(kNoQuota);
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return std::min(CPU_COUNT(&allowed), quota);
  }
#endif
  return static_cast<int>(std::thread::hardware_concurrency());
}

}  // namespace hxopt
