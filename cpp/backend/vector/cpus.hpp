// Finds how many CPUs this process can keep busy, allowing for its affinity and container quotas.
#pragma once

#include <optional>
#include <string>

namespace hxopt {

/// The tightest quota of this process's control groups (cgroup v1 or v2), in CPUs and rounded up.
/// `root` is put before /proc and /sys, so that a test can supply its own.
std::optional<int> cpu_quota(const std::string& root = "");

/// Returns the number of CPUs that this process may run on, or its quota if that is less.
int usable_cpus();

}  // namespace hxopt
