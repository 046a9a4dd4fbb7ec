#include "backend/vector/dispatch.hpp"

#include <algorithm>
#include <atomic>
#include <cctype>
#include <cstdlib>
#include <xsimd/xsimd.hpp>

#include "util/error.hpp"

namespace hxopt {

#ifdef HXOPT_X86
namespace avx512 {
extern const Kernels kernels;
}
namespace avx2 {
extern const Kernels kernels;
}
namespace sse2 {
extern const Kernels kernels;
}
#else
namespace neon {
extern const Kernels kernels;
}
#endif

namespace {

/// Returns the kernels that this CPU can run, the fastest first.
std::vector<const Kernels*> runnable() {
#ifdef HXOPT_X86
  const auto cpu = xsimd::available_architectures();
  std::vector<const Kernels*> found;
  if (cpu.has(xsimd::avx512dq{})) {
    found.push_back(&avx512::kernels);
  }
  if (cpu.has(xsimd::fma3<xsimd::avx2>{})) {
    found.push_back(&avx2::kernels);
  }
  found.push_back(&sse2::kernels);
  return found;
#else
  return {&neon::kernels};
#endif
}

const Kernels* find(const std::string& name) {
  std::string lower = name;
  std::transform(lower.begin(), lower.end(), lower.begin(),
                 [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
  for (const Kernels* kernels : runnable()) {
    if (lower == kernels->isa) {
      return kernels;
    }
  }
  throw InputError("HXOPT_ISA is '" + name + "'; this CPU allows " + join(available_isas()));
}

std::atomic<const Kernels*> active{nullptr};

}  // namespace

std::vector<std::string> available_isas() {
  std::vector<std::string> names;
  for (const Kernels* kernels : runnable()) {
    names.emplace_back(kernels->isa);
  }
  return names;
}

const Kernels& active_kernels() {
  if (active.load() == nullptr) {
    const char* name = std::getenv("HXOPT_ISA");
    active.store(name != nullptr && *name != '\0' ? find(name) : runnable().front());
  }
  return *active.load();
}

void use_isa(const std::string& name) { active.store(find(name)); }

}  // namespace hxopt
