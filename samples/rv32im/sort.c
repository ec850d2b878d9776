// Sorts SIZE numbers in two orders: branches that are hard to predict, and calls through a pointer.
#include "runtime.h"

#ifndef SIZE
#define SIZE 200
#endif

typedef int Order(int32_t, int32_t);

static int signed_order(int32_t a, int32_t b) { return a < b; }
static int unsigned_order(int32_t a, int32_t b) { return (uint32_t)a < (uint32_t)b; }

Order *orders[] = {signed_order, unsigned_order};
static int32_t numbers[SIZE];

static void quicksort(int low, int high, Order *precedes) {
  if (low >= high) return;
  int32_t pivot = numbers[low + (high - low) / 2];
  int i = low, j = high;
  while (i <= j) {
    while (precedes(numbers[i], pivot)) i++;
    while (precedes(pivot, numbers[j])) j--;
    if (i > j) break;
    int32_t moved = numbers[i];
    numbers[i++] = numbers[j];
    numbers[j--] = moved;
  }
  quicksort(low, j, precedes);
  quicksort(i, high, precedes);
}

int main(void) {
  for (size_t order = 0; order < COUNT(orders); order++) {
    for (int i = 0; i < SIZE; i++) numbers[i] = next_random();
    quicksort(0, SIZE - 1, orders[order]);
    for (int i = 1; i < SIZE; i++) {
      if (orders[order](numbers[i], numbers[i - 1])) return 1;
    }
    report("first", numbers[0]);
    report("median", numbers[SIZE / 2]);
    report("last", numbers[SIZE - 1]);
  }
  return 0;
}
