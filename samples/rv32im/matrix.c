// Multiplies two matrices of SIZE by SIZE: halfword loads and multiplication.
#include "runtime.h"

#ifndef SIZE
#define SIZE 12
#endif

static int16_t left[SIZE][SIZE];
static uint16_t right[SIZE][SIZE];
static int64_t product[SIZE][SIZE];

int main(void) {
  for (int row = 0; row < SIZE; row++) {
    for (int column = 0; column < SIZE; column++) {
      left[row][column] = next_random();
      right[row][column] = next_random();
    }
  }
  uint64_t hash = 0;
  for (int row = 0; row < SIZE; row++) {
    for (int column = 0; column < SIZE; column++) {
      for (int k = 0; k < SIZE; k++) product[row][column] += (int64_t)left[row][k] * right[k][column];
      hash = hash * 1000003 + product[row][column];
    }
  }
  print_hex64(hash);
  print("\n");
  return 0;
}
