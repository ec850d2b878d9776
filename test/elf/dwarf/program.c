#include "twice.h"
int table[10];
__attribute__((noinline)) int fib(int n) {
  if (n < 2) return n;
  return fib(n - 1) + fib(n - 2);
}
int unused(int x) {
  return x + 1;
}
int main(void) {
  for (int i = 0; i < 10; i++) table[i] = fib(i);
  table[0] = twice(table[9]);
  return table[0];
}
