// Lets a program use glibc's string and maths functions without its start-up code, which needs most of Linux.
#include <string.h>

#define HEADER_BYTES 16

/** Holds `errno` and the stack guard, which lie around 0x7000 bytes below PowerPC's thread pointer. */
char thread_area[1024] __attribute__((aligned(16)));
__asm__(".pushsection .text\n"
        ".globl start_thread\n"
        "start_thread: lis 2, (thread_area + 0x7100)@ha\n"
        "addi 2, 2, (thread_area + 0x7100)@l\n"
        "b _start\n"
        ".popsection");

// Zeros say that there are no optional instructions, such as `fsqrt` and `dcbz`.
unsigned long long _dl_hwcap, _dl_hwcap2;
int _dl_cache_line_size;

void __stack_chk_fail(void) { __builtin_trap(); }
void __stack_chk_fail_local(void) { __builtin_trap(); }

// Blocks have sizes that are powers of two, and a list of free ones for each size.
typedef struct Block {
  struct Block *next;
  int order;
} Block;

static char heap[8 << 20] __attribute__((aligned(16)));
static size_t used;
static Block *free_blocks[32];

static Block *block_of(void *bytes) { return (Block *)((char *)bytes - HEADER_BYTES); }

void *malloc(size_t size) {
  int order = 32 - __builtin_clz(size + HEADER_BYTES - 1);
  Block *block = free_blocks[order];
  if (block) {
    free_blocks[order] = block->next;
  } else {
    block = (Block *)(heap + used);
    used += 1u << order;
    if (used > sizeof heap) __builtin_trap();
    block->order = order;
  }
  return (char *)block + HEADER_BYTES;
}

void *calloc(size_t count, size_t size) {
  void *volatile bytes = malloc(count * size); // Volatile, or gcc makes these two calls one of `calloc`.
  return memset(bytes, 0, count * size);
}

void free(void *bytes) {
  if (!bytes) return;
  Block *block = block_of(bytes);
  block->next = free_blocks[block->order];
  free_blocks[block->order] = block;
}

void *realloc(void *bytes, size_t size) {
  if (!bytes) return malloc(size);
  size_t room = (1u << block_of(bytes)->order) - HEADER_BYTES;
  if (size <= room) return bytes;
  void *larger = memcpy(malloc(size), bytes, room);
  free(bytes);
  return larger;
}
