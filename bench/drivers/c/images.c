// stb_image and stb_image_write, with their own zlib.
#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_JPEG
#define STBI_ONLY_PNG
#define STBI_NO_LINEAR
#define STBI_NO_STDIO
#define STBI_NO_THREAD_LOCALS
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb_image.h>
#include <stb_image_write.h>
#include "work.h"

typedef struct {
  int length;
  unsigned char bytes[1 << 16];
} File;

static unsigned char pixels[128 * 96 * 4];

static void append(void *context, void *bytes, int length) {
  File *file = context;
  memcpy(file->bytes + file->length, bytes, length);
  file->length += length;
}

static void decode(const File *file) {
  int width, height, channels;
  unsigned char *decoded = stbi_load_from_memory(file->bytes, file->length, &width, &height, &channels, 3);
  if (!decoded) __builtin_trap();
  check_bytes(decoded, width * height * 3);
  stbi_image_free(decoded);
}

/** Encodes only once, since the encoder's floating point would hide the decoder. */
void run_jpeg(void) {
  static File file;
  if (file.length == 0) {
    paint(pixels, 128, 96);
    stbi_write_jpg_to_func(append, &file, 128, 96, 4, pixels, 85);
  }
  decode(&file);
}

void run_png(void) {
  static File file;
  file.length = 0;
  paint(pixels, 48, 40);
  stbi_write_png_to_func(append, &file, 48, 40, 4, pixels, 0);
  check_bytes(file.bytes, file.length);
  decode(&file);
}
