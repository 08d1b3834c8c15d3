// Assertions: on in the tests' builds, and off in wheels. They state preconditions and invariants, never what
// bad input can cause.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace symbreak {

#ifdef SYMBREAK_ASSERTIONS
inline constexpr bool kAssertions = true;
#else
inline constexpr bool kAssertions = false;
#endif

[[noreturn]] inline void assertion_failed(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
  std::abort();
}

}  // namespace symbreak

// The condition is compiled in every build, so that it cannot rot. It must not count work or change state.
#define ASSERT(...)                                                                       \
  do {                                                                                    \
    if constexpr (::symbreak::kAssertions) {                                              \
      if (!(__VA_ARGS__)) ::symbreak::assertion_failed(#__VA_ARGS__, __FILE__, __LINE__); \
    }                                                                                     \
  } while (false)
