// All the drivers in turn, for a program whose time is spread over much code.
void run_jpeg(void), run_png(void), run_textures(void), run_truetype(void), run_tables(void);
void run_qsort(void), run_printf(void), run_regex(void), run_libm(void);

void run_mixed(void) {
  run_jpeg();
  run_png();
  run_textures();
  run_truetype();
  run_tables();
#ifdef PICOLIBC
  run_qsort();
  run_printf();
  run_regex();
  run_libm();
#endif
}
