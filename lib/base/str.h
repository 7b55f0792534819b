// Borrowed strings.

#ifndef WD_BASE_STR_H
#define WD_BASE_STR_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/// Bytes that someone else owns. They may hold NULs, and need not end in one.
typedef struct {
  const char *at;
  size_t n;
} Str;

#define STR(literal) ((Str){"" literal, sizeof(literal) - 1})

/// The arguments for a "%.*s" in a message, which shows no more than the start of a long string.
#define STR_ARG(str) (int)((str).n < 200 ? (str).n : 200), ((str).at ? (str).at : "")

static inline Str wd_str(const char *string)
{
  return (Str){string, strlen(string)};
}

static inline Str wd_str_slice(Str str, size_t begin, size_t end)
{
  return (Str){str.at + begin, end - begin};
}

static inline bool wd_str_starts_with(Str str, Str prefix)
{
  return str.n >= prefix.n && (!prefix.n || !memcmp(str.at, prefix.at, prefix.n));
}

static inline bool wd_str_ends_with(Str str, Str suffix)
{
  return str.n >= suffix.n &&
         (!suffix.n || !memcmp(str.at + str.n - suffix.n, suffix.at, suffix.n));
}

static inline bool wd_str_equal(Str a, Str b)
{
  return a.n == b.n && wd_str_starts_with(a, b);
}

/// Orders by bytes, which for UTF-8 is by code points.
static inline int wd_str_compare(Str a, Str b)
{
  const size_t n = a.n < b.n ? a.n : b.n;
  const int order = n ? memcmp(a.at, b.at, n) : 0;
  return order ? order : (a.n > b.n) - (a.n < b.n);
}

/// Returns a string from a public getter, whose `length` may be NULL.
static inline const char *wd_str_lend(Str str, size_t *length)
{
  if (length) {
    *length = str.n;
  }
  return str.at;
}

#endif
