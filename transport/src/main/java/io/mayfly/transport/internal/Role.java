package io.mayfly.transport.internal;

import java.util.Locale;

/** What a server is, so that a client that dials the wrong one is told so. */
public enum Role {
  NAMENODE,
  DATANODE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
