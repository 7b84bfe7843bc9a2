package io.mayfly.cli.command;

import java.io.IOException;

/** The command line itself is wrong. */
public final class UsageException extends IOException {
  public UsageException(String message) {
    super(message);
  }
}
