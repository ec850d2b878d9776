// stb_truetype draws letters of the font that FONT names.
#define STB_TRUETYPE_IMPLEMENTATION
#define STBTT_STATIC
#include <stb_truetype.h>
#include "work.h"

extern const unsigned char font_file[];
__asm__(".pushsection .rodata\n"
        "font_file: .incbin \"" FONT "\"\n"
        ".balign 4\n"
        ".popsection");

void run_truetype(void) {
  stbtt_fontinfo font;
  if (!stbtt_InitFont(&font, font_file, 0)) __builtin_trap();
  for (int count = 0; count < 8; count++) {
    int width, height;
    float scale = stbtt_ScaleForPixelHeight(&font, 12 + random_below(30));
    int letter = '!' + random_below(94);
    unsigned char *bitmap = stbtt_GetCodepointBitmap(&font, scale, scale, letter, &width, &height, 0, 0);
    check_bytes(bitmap, width * height);
    stbtt_FreeBitmap(bitmap, 0);
  }
}
