/* The checksums of cc65's zlib. */
#include <zlib.h>
#include "work.h"

static void run(void) {
  static char bytes[2000];
  bytes[rand() % sizeof bytes] = rand();
  check(crc32(0, bytes, sizeof bytes));
  check(adler32(1, bytes, sizeof bytes));
}
