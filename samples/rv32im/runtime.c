#include "runtime.h"

void print(const char *text) {
  size_t length = 0;
  while (text[length]) length++;
  write(1, text, length);
}

void print_decimal(int32_t value) {
  char digits[12];
  char *first = digits + sizeof digits;
  uint32_t rest = value < 0 ? -(uint32_t)value : (uint32_t)value;
  *--first = 0;
  do *--first = '0' + rest % 10;
  while (rest /= 10);
  if (value < 0) *--first = '-';
  print(first);
}

void print_hex(uint32_t value) {
  char digits[8];
  for (int i = 7; i >= 0; i--, value >>= 4) digits[i] = "0123456789abcdef"[value & 15];
  write(1, digits, sizeof digits);
}

void print_hex64(uint64_t value) {
  print_hex(value >> 32);
  print_hex(value);
}

void report(const char *label, int32_t value) {
  print(label);
  print(" ");
  print_decimal(value);
  print("\n");
}

uint32_t next_random(void) {
  static uint32_t state = 1;
  state ^= state << 13;
  state ^= state >> 17;
  state ^= state << 5;
  return state;
}
