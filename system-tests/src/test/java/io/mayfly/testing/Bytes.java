package io.mayfly.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.Mayfly;
import io.mayfly.NodeReader;
import io.mayfly.NodeView;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Makes test data, and compares it. */
public final class Bytes {
  public static final int KIB = 1 << 10;
  public static final int MIB = 1 << 20;

  private Bytes() {}

  /** The same bytes for the same seed. */
  public static byte[] random(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }

  public static byte[] slice(byte[] bytes, int from, int length) {
    return Arrays.copyOfRange(bytes, from, from + length);
  }

  public static byte[] concat(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      all.writeBytes(part);
    }
    return all.toByteArray();
  }

  public static ByteBuffer directCopy(byte[] bytes) {
    return ByteBuffer.allocateDirect(bytes.length).put(bytes).flip();
  }

  /** What remains in a buffer, which is left as it is. */
  public static byte[] contentOf(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(buffer.position(), bytes);
    return bytes;
  }

  public static byte[] contentOf(NodeView view) throws IOException {
    return concat(view.buffers().stream().map(Bytes::contentOf).toArray(byte[][]::new));
  }

  public static byte[] contentOf(Mayfly client, String path) throws IOException {
    try (NodeReader in = client.read(path)) {
      return in.readAllBytes();
    }
  }

  public static void assertContent(Mayfly client, String path, byte[] expected) throws IOException {
    assertBytes(contentOf(client, path), expected);
  }

  /** Says where two arrays differ, instead of printing them. */
  public static void assertBytes(byte[] actual, byte[] expected) {
    assertThat(Arrays.mismatch(actual, expected))
        .as(
            "the first difference between %d bytes and the %d expected",
            actual.length, expected.length)
        .isEqualTo(-1);
  }
}
