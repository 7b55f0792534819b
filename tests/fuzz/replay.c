// Stands in for libFuzzer in ordinary builds: runs a target once on each file that is named.

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/// Passes the file in a block of its exact size, so that a sanitizer sees a read beyond it.
static bool replay(const char *path)
{
  FILE *const file = fopen(path, "rb");
  if (!file) {
    return false;
  }

  const long size = fseek(file, 0, SEEK_END) ? -1 : ftell(file);
  uint8_t *const data =
      size < 0 || fseek(file, 0, SEEK_SET) ? NULL : malloc(size ? (size_t)size : 1);
  const bool whole = data && fread(data, 1, (size_t)size, file) == (size_t)size;
  fclose(file);
  if (whole) {
    LLVMFuzzerTestOneInput(data, (size_t)size);
  }
  free(data);
  return whole;
}

int main(int argc, char **argv)
{
  for (int i = 1; i < argc; ++i) {
    fprintf(stderr, "%s\n", argv[i]);
    if (!replay(argv[i])) {
      perror(argv[i]);
      return EXIT_FAILURE;
    }
  }
  return argc > 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
