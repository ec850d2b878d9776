// The CRC-32 of its usual check string, then of SIZE random bytes: shifts and table look-ups.
#include "runtime.h"

#ifndef SIZE
#define SIZE 1000
#endif

static uint32_t table[256];

static uint32_t update(uint32_t crc, uint8_t byte) { return table[(crc ^ byte) & 255] ^ crc >> 8; }

int main(void) {
  for (uint32_t byte = 0; byte < COUNT(table); byte++) {
    uint32_t crc = byte;
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    table[byte] = crc;
  }
  uint32_t check = ~0u, random = ~0u;
  for (const char *digit = "123456789"; *digit; digit++) check = update(check, *digit);
  for (int i = 0; i < SIZE; i++) random = update(random, next_random());
  print_hex(~check);
  print(" ");
  print_hex(~random);
  print("\n");
  return 0;
}
