// All the library that the programs have.
#include <stddef.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

int read(int file, void *buffer, size_t size);
int write(int file, const void *buffer, size_t size);

void print(const char *text);
void print_decimal(int32_t value);
void print_hex(uint32_t value);
void print_hex64(uint64_t value);
// Prints "label value" on a line.
void report(const char *label, int32_t value);

// The same sequence on every run.
uint32_t next_random(void);
