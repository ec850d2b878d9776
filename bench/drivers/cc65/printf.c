/* cc65's formatting, parsing and long arithmetic. */
#include "work.h"

static void run(void) {
  char line[60], word[12];
  long product;
  int number = rand();
  check(sprintf(line, "%ld %6d %#x %-8s|", number * 40503L, -number, number, "word"));
  check(sscanf(line, "%ld %d %11s", &product, &number, word));
  check(product / 977 + number + strtoul(word, NULL, 16));
}
