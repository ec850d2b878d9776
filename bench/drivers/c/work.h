// What the drivers share: repeatable input, and a checksum of everything that the libraries return.
#include <stddef.h>

void check(unsigned value);
void check_bytes(const void *bytes, size_t length);
unsigned random_below(unsigned bound);
/** Writes a word of at most 16 letters and a zero, and returns its length. */
int random_word(char *word);
/** Paints an RGBA picture with gradients, edges and noise. */
void paint(unsigned char *pixels, int width, int height);
