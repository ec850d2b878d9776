/* Repeats a driver's `run` ROUNDS times, and prints the checksum that it keeps. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned checksum;
static void run(void);

static void check(unsigned value) { checksum = (checksum << 5) - checksum + value; }

int main(void) {
  unsigned long left;
  for (left = ROUNDS; left > 0; --left) run();
  printf("%04x\n", checksum);
  return 0;
}
