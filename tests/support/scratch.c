#include "support/scratch.h"

#include "support/support.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#if WD_HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>

void scratch_gzip(Buffer *out, Str bytes)
{
  z_stream z = {.next_in = (const Bytef *)bytes.at, .avail_in = (uInt)bytes.n};
  ASSERT(!deflateInit2(&z, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY));
  z.avail_out = (uInt)deflateBound(&z, bytes.n);
  ASSERT_OK(VEC_RESERVE(test_ctx, out, z.avail_out));
  z.next_out = (Bytef *)out->at + out->n;
  ASSERT(deflate(&z, Z_FINISH) == Z_STREAM_END);
  out->n += z.total_out;
  deflateEnd(&z);
}
#endif

void scratch_enter(void)
{
  char folder[] = "/tmp/wdsparql-XXXXXX";
  ck_assert(mkdtemp(folder) && !chdir(folder));
}

size_t scratch_leave(void)
{
  struct dirent **entries = NULL;
  size_t removed = 0;
  for (int count = scandir(".", &entries, NULL, NULL); count-- > 0; free(entries[count])) {
    removed += !unlink(entries[count]->d_name);
  }
  free(entries);

  char folder[4096];
  ck_assert(getcwd(folder, sizeof folder) && !chdir("/") && !rmdir(folder));
  return removed;
}

void scratch_write(const char *path, Str bytes)
{
  FILE *const file = fopen(path, "wb");
  ck_assert(file && fwrite(bytes.at, 1, bytes.n, file) == bytes.n && !fclose(file));
}

bool scratch_holds(const char *path, Str text)
{
  char bytes[256];
  FILE *const file = fopen(path, "rb");
  ASSERT(file);
  const size_t length = fread(bytes, 1, sizeof bytes, file);
  fclose(file);
  return wd_str_equal((Str){bytes, length}, text);
}

bool scratch_trickle(void *trickle, char *buffer, size_t size, size_t *length)
{
  Trickle *const t = trickle;
  *length = MIN(MIN(size, t->step), t->bytes.n);
  memcpy(buffer, t->bytes.at, *length);
  t->bytes = wd_str_slice(t->bytes, *length, t->bytes.n);
  return *length || !t->fails;
}
