package io.mayfly.core.internal.message;

/** The two special values of a condition on a node's version. Real versions are positive. */
public final class Versions {
  /** No condition. */
  public static final long ANY = -1;

  /** The path must name nothing. */
  public static final long ABSENT = 0;

  private Versions() {}
}
