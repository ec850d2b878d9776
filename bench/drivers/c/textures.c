// stb_image_resize scales a picture, and stb_dxt compresses it.
#include <string.h>
#define STB_IMAGE_RESIZE_IMPLEMENTATION
#define STB_IMAGE_RESIZE_STATIC
#define STB_DXT_IMPLEMENTATION
#include <stb_dxt.h>
#include <stb_image_resize.h>
#include "work.h"

void run_textures(void) {
  static unsigned char pixels[20 * 12 * 4], scaled[16 * 16 * 4];
  paint(pixels, 20, 12);
  check(stbir_resize_uint8(pixels, 20, 12, 0, scaled, 16, 16, 0, 4));
  for (size_t at = 0; at < sizeof scaled; at += 64) {
    unsigned char block[16];
    stb_compress_dxt_block(block, scaled + at, 1, STB_DXT_HIGHQUAL);
    check_bytes(block, sizeof block);
  }
}
