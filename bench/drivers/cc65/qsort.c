/* cc65's heap, sorting and searching. */
#include "work.h"

#define WORDS 100

static int compare_words(const void *left, const void *right) { return strcmp(*(char **)left, *(char **)right); }

static void run(void) {
  static char *words[WORDS];
  char word[8];
  unsigned char index;
  for (index = 0; index < WORDS; ++index) words[index] = strdup(utoa(rand(), word, 16));
  qsort(words, WORDS, sizeof *words, compare_words);
  for (index = 0; index < WORDS; ++index) {
    check(**(char **)bsearch(&words[index], words, WORDS, sizeof *words, compare_words));
  }
  for (index = 0; index < WORDS; ++index) free(words[index]);
}
