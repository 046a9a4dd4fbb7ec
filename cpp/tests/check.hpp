// All the framework that these tests need.
#pragma once

#include <atomic>
#include <cmath>
#include <cstdio>
#include <string>

inline std::atomic<int> failures{0};

inline void check(bool holds, const char* what, int line) {
  if (!holds && failures++ < 50) {
    std::fprintf(stderr, "line %d failed: %s\n", line, what);
  }
}

#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __LINE__)

inline bool near(double value, double expected, double share) {
  return std::abs(value - expected) <= share * std::abs(expected);
}

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}
