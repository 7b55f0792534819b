// Reading the values of options.

#include "skeleton.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

const char *cli_value(const Cli *cli, const char *name, size_t index)
{
  for (size_t i = 0; i < cli->argument_count; ++i) {
    const Argument *const argument = &cli->arguments[i];
    if (argument->option && !strcmp(argument->option->name, name) && !index--) {
      return argument->value;
    }
  }
  return NULL;
}

bool cli_has(const Cli *cli, const char *name)
{
  return cli_value(cli, name, 0);
}

bool cli_is(const Cli *cli, const char *name, const char *value)
{
  const char *const given = cli_value(cli, name, 0);
  return given && !strcmp(given, value);
}

wds_status cli_number(Cli *cli, const char *name, uint32_t least, uint32_t *number)
{
  const char *const text = cli_value(cli, name, 0);
  if (!text) {
    return WDS_OK;
  }

  const unsigned long long value = strtoull(text, NULL, 10);
  if (!*text || text[strspn(text, DIGITS)] || value < least) {
    return cli_usage_error(cli, "--%s must be a whole number of at least %u, not '%s'", name, least,
                           text);
  }
  if (value > UINT32_MAX) {
    return cli_usage_error(cli, "--%s %s is too large", name, text);
  }
  *number = (uint32_t)value;
  return WDS_OK;
}

typedef struct {
  const char *suffix;
  double scale;
} Unit;

/// Reads a positive amount and its unit, rounded up. Returns zero if `text` is not one.
static uint64_t read_amount(const char *text, const Unit *units)
{
  char *end = NULL;
  const double number = strtod(text, &end);
  if (end != text + strspn(text, DIGITS ".")) {
    return 0;
  }

  for (const Unit *unit = units; unit->suffix; ++unit) {
    if (!strcasecmp(end + (*end == ' '), unit->suffix)) {
      const double amount = number * unit->scale;
      return amount >= 0x1p63 ? UINT64_MAX : (uint64_t)amount + (amount > 0 && amount < 1);
    }
  }
  return 0;
}

static wds_status set_limit(Cli *cli, wds_limit limit, const char *name, const Unit *units,
                            const char *wanted)
{
  const char *const text = cli_value(cli, name, 0);
  if (!text) {
    return WDS_OK;
  }

  const uint64_t amount = read_amount(text, units);
  return amount ? wds_context_set_limit(cli->ctx, limit, amount)
                : cli_usage_error(cli, "--%s must be %s, not '%s'", name, wanted, text);
}

wds_status cli_set_limits(Cli *cli)
{
  static const Unit times[] = {{"", 1e3}, {"ms", 1}, {"s", 1e3}, {"m", 6e4}, {"h", 36e5}, {NULL}};
  static const Unit sizes[] = {
      {"", 1},         {"B", 1},       {"K", 0x1p10},   {"KB", 0x1p10},  {"KiB", 0x1p10},
      {"M", 0x1p20},   {"MB", 0x1p20}, {"MiB", 0x1p20}, {"G", 0x1p30},   {"GB", 0x1p30},
      {"GiB", 0x1p30}, {"T", 0x1p40},  {"TB", 0x1p40},  {"TiB", 0x1p40}, {NULL},
  };

  uint32_t threads = 0;
  TRY(cli_number(cli, "threads", 1, &threads));
  TRY(wds_context_set_limit(cli->ctx, WDS_LIMIT_THREADS, threads));
  TRY(set_limit(cli, WDS_LIMIT_MEMORY, "memory", sizes, "a size such as 512M or 2G"));
  return set_limit(cli, WDS_LIMIT_TIME, "timeout", times, "a number of seconds above zero");
}
