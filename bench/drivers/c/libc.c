// picolibc's sorting, allocation, conversions, regular expressions and maths.
#include <math.h>
#include <sys/types.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "work.h"

#define WORDS 800

static int compare_words(const void *left, const void *right) { return strcmp(*(char **)left, *(char **)right); }

void run_qsort(void) {
  static char *words[WORDS];
  char word[17];
  for (int index = 0; index < WORDS; index++) {
    random_word(word);
    words[index] = strdup(word);
  }
  qsort(words, WORDS, sizeof *words, compare_words);
  for (int index = 0; index < WORDS; index++) {
    check((char **)bsearch(&words[random_below(WORDS)], words, WORDS, sizeof *words, compare_words) - words);
  }
  for (int index = 0; index < WORDS; index++) free(words[index]);
}

void run_printf(void) {
  for (int count = 0; count < 60; count++) {
    char line[120], word[17], *rest;
    double value = (1 + random_below(1000000)) / 977.0;
    int number = random_below(1 << 30);
    random_word(word);
    check_bytes(line, snprintf(line, sizeof line, "%.12e %9.3f %d %#x %s", value, -value, number, number, word));
    check(strtod(line, &rest) * 1000);
    check(sscanf(rest, "%lf %d %*x %16s", &value, &number, word));
    check(number + (int)value);
  }
}

void run_regex(void) {
  static const char *const patterns[] = {"(an|ber|qui)+[aeiou]", "s?ch[a-z]*tion ", " ([a-f]+)(in|ou) [^ ]{2,5} "};
  char text[400];
  int length = 0;
  while (length < 380) {
    length += random_word(text + length);
    text[length++] = ' ';
  }
  text[length] = 0;
  for (int index = 0; index < 3; index++) {
    regex_t regex;
    regmatch_t groups[3];
    if (regcomp(&regex, patterns[index], REG_EXTENDED) != 0) __builtin_trap();
    for (char *rest = text; regexec(&regex, rest, 3, groups, 0) == 0; rest += groups[0].rm_eo) check(groups[0].rm_so);
    regfree(&regex);
  }
}

void run_libm(void) {
  for (int count = 0; count < 30; count++) {
    double x = (1 + random_below(9999)) / 1000.0;
    check((int)(1e6 * (sin(x) + atan2(x, 3) + log(x) + exp(-x) + pow(x, 0.7) + sqrt(x) + tanh(x) + fmod(x, 0.3))));
    check((int)(1e3f * (cosf(x) + cbrtf(x) + erff(x))));
  }
}
