package io.mayfly.cli.bench;

import java.util.Locale;

/** What can be measured. */
enum Work {
  GET,
  PUT,
  LOOKUP,
  WRITE,
  READ;

  boolean isSequential() {
    return this == WRITE || this == READ;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
