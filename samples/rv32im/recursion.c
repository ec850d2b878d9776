// Fibonacci number SIZE and two more recursions: calls and returns.
#include "runtime.h"

#ifndef SIZE
#define SIZE 16
#endif

static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static int ackermann(int m, int n) {
  if (m == 0) return n + 1;
  return ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}

// Each argument has a bit for each column of the next row that a queen attacks.
static int queens(uint32_t board, uint32_t columns, uint32_t left, uint32_t right) {
  if (columns == board) return 1;
  int solutions = 0;
  for (uint32_t safe = board & ~(columns | left | right); safe; safe &= safe - 1) {
    uint32_t queen = safe & -safe;
    solutions += queens(board, columns | queen, (left | queen) << 1, (right | queen) >> 1);
  }
  return solutions;
}

int main(void) {
  report("fibonacci", fibonacci(SIZE));
  report("ackermann", ackermann(2, SIZE));
  report("queens", queens(0x7f, 0, 0, 0));
  return 0;
}
