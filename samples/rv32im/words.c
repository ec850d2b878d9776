// Copies standard input in capitals, and counts its lines, words and bytes.
#include "runtime.h"

int main(void) {
  uint8_t buffer[32];
  int lines = 0, words = 0, bytes = 0, in_word = 0;
  for (int size; (size = read(0, buffer, sizeof buffer)) > 0; bytes += size) {
    for (int i = 0; i < size; i++) {
      int is_letter = buffer[i] > ' ';
      lines += buffer[i] == '\n';
      words += is_letter && !in_word;
      in_word = is_letter;
      if (buffer[i] >= 'a' && buffer[i] <= 'z') buffer[i] += 'A' - 'a';
    }
    write(1, buffer, size);
  }
  report("lines", lines);
  report("words", words);
  report("bytes", bytes);
  write(2, "done\n", 5);
  return lines;
}
