// Repeats one driver, and prints the checksum. The linker sets `driver` and `rounds`, since a guest gets no arguments.
#include "work.h"

void driver(void);
extern char rounds[];
int write(int file, const void *bytes, size_t length);

static unsigned checksum;
static unsigned seed = 1;

void check(unsigned value) { checksum = checksum * 31 + value; }

/** Takes a sample, so that the time stays in the libraries. */
void check_bytes(const void *bytes, size_t length) {
  check(length);
  for (size_t at = 0; at < length; at += 13) check(((const unsigned char *)bytes)[at]);
}

unsigned random_below(unsigned bound) {
  seed = seed * 1103515245 + 12345;
  return (unsigned long long)seed * bound >> 32;
}

int random_word(char *word) {
  static const char *const syllables[] = {"an", "ber", "ch", "da", "ei", "for", "in", "le", "ou", "qui", "sch", "tion"};
  int length = 0;
  for (int left = 1 + random_below(4); left > 0; left--) {
    for (const char *letter = syllables[random_below(12)]; *letter; letter++) word[length++] = *letter;
  }
  word[length] = 0;
  return length;
}

void paint(unsigned char *pixels, int width, int height) {
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x++) {
      *pixels++ = 2 * x + y;
      *pixels++ = (x ^ y) & 16 ? 200 : 3 * y;
      *pixels++ = (x * y >> 4) + (x < y ? random_below(24) : 0);
      *pixels++ = 255;
    }
  }
}

int main(void) {
  for (size_t left = (size_t)rounds; left > 0; left--) driver();
  char line[9];
  for (int digit = 0; digit < 8; digit++) line[digit] = "0123456789abcdef"[checksum >> (28 - 4 * digit) & 15];
  line[8] = '\n';
  write(1, line, sizeof line);
  return 0;
}
