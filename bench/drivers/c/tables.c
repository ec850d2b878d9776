// stb_ds counts words in a hash table, and stb_sprintf prints the counts.
#define STB_DS_IMPLEMENTATION
#define STB_SPRINTF_IMPLEMENTATION
#define STB_SPRINTF_NOUNALIGNED
#include <stb_ds.h>
#include <stb_sprintf.h>
#include "work.h"

void run_tables(void) {
  struct {
    char *key;
    int value;
  } *counts = NULL;
  char text[80];
  sh_new_strdup(counts);
  for (int left = 1500; left > 0; left--) {
    random_word(text);
    int count = shget(counts, text);
    if (left % 8 == 0) shdel(counts, text);
    else shput(counts, text, count + 1);
  }
  for (int index = 0; index < shlen(counts); index++) {
    int length = stbsp_snprintf(text, sizeof text, "%#06x %-18s%'9d", index, counts[index].key, counts[index].value);
    check_bytes(text, length);
  }
  shfree(counts);
}
