// A program to try GDB on. It exits with 1 + 4 + 9 + 16.
int total;

int square(int n) {
  int result = n * n;
  return result;
}

int main(void) {
  for (int i = 1; i <= 4; i++) {
    total += square(i);
  }
  return total;
}
