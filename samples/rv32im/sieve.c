// Counts the primes below SIZE: byte stores in tight loops.
#include "runtime.h"

#ifndef SIZE
#define SIZE 5000
#endif

static uint8_t composite[SIZE];

int main(void) {
  int count = 0, largest = 0;
  for (uint32_t n = 2; n < SIZE; n++) {
    if (composite[n]) continue;
    count++;
    largest = n;
    for (uint32_t multiple = 2 * n; multiple < SIZE; multiple += n) composite[multiple] = 1;
  }
  report("primes", count);
  report("largest", largest);
  return count & 63;
}
