// 64-bit arithmetic on all pairs of edge values. Division and floating point come from libgcc.
#include "runtime.h"

static const volatile int64_t edges[] = {
    0, 1, -1, 10, INT32_MAX, INT32_MIN, UINT32_MAX, 0x100000000, -0x123456789abcdef, INT64_MAX, INT64_MIN,
};

static uint64_t hash;

static void mix(uint64_t value) { hash = (hash ^ hash >> 29 ^ value) * 0x9e3779b97f4a7c15; }

int main(void) {
  for (size_t i = 0; i < COUNT(edges); i++) {
    for (size_t j = 0; j < COUNT(edges); j++) {
      int64_t a = edges[i], b = edges[j];
      uint64_t ua = a, ub = b;
      mix(ua + ub);
      mix(ua - ub);
      mix(ua * ub);
      mix(ua << (b & 63));
      mix(ua >> (b & 63));
      mix(a >> (b & 63));
      mix((a < b) + 2 * (ua < ub));
      if (b == 0) continue;
      mix(ua / ub);
      mix(ua % ub);
      mix((int64_t)((double)a / (double)b / 4));
      if (a == INT64_MIN && b == -1) continue;
      mix(a / b);
      mix(a % b);
    }
    print_hex64(hash);
    print("\n");
  }
  return 0;
}
