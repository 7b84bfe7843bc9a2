package io.mayfly.namenode.internal.space;

/**
 * A client's reference to an extent, on its way to being given up.
 *
 * @param keptBytes how much of the extent others may refer to
 */
public record Hold(Extent extent, int keptBytes) {
  /** A reference from a writer, a pin or a fence, with its entry there. */
  public static final int FOOTPRINT_BYTES = 128;

  /** Only once the client can no longer touch the extent. */
  public void release() {
    extent.trimTo(keptBytes);
    extent.release();
  }
}
