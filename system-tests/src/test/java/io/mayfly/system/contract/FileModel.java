package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.contentOf;
import static io.mayfly.testing.Bytes.directCopy;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static io.mayfly.testing.Guest.scaled;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.NodeView;
import io.mayfly.ReadRange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A File, and the array that it must equal. */
final class FileModel {
  private static final int[] EDGES = {0, 100, 4096, 8192, 65_536, 262_144};
  private static final int MAX_BYTES = scaled(2_000_000, 300_000);

  private final Mayfly client;
  private final String path;
  private final Random dice;
  private byte[] expected = new byte[0];

  FileModel(Mayfly client, String path, Random dice) throws IOException {
    this.client = client;
    this.path = path;
    this.dice = dice;
    client.writeFile(path, expected);
  }

  void change() throws IOException {
    switch (expected.length > MAX_BYTES ? 0 : dice.nextInt(12)) {
      case 0, 1 -> {
        expected = Arrays.copyOf(expected, position());
        client.truncate(path, expected.length);
      }
      case 2 -> {
        expected = someBytes();
        client.writeFile(path, buffer(expected), defaults().replace());
      }
      case 3 -> {
        expected = new byte[0];
        stream(client.createFile(path, defaults().replace()));
      }
      case 4, 5, 6 -> stream(client.append(path));
      default -> update();
    }
  }

  void check() throws IOException {
    try (NodeReader in = client.read(path)) {
      assertThat(in.length()).isEqualTo(expected.length);
      for (int i = 0; i < 4; i++) {
        int position = dice.nextInt(3) == 0 ? (int) in.position() : position();
        int length = Math.min(size(), expected.length - position);
        assertBytes(read(in, position, length), slice(expected, position, length));
      }
      in.seek(0);
      assertBytes(in.readAllBytes(), expected);
    }
  }

  private byte[] read(NodeReader in, int position, int length) throws IOException {
    ByteBuffer into = buffer(random(0, length));
    switch (dice.nextInt(5)) {
      case 0 -> in.read(position, into);
      case 1 ->
          in.readVectored(
              List.of(
                  new ReadRange(position + length / 2, into.slice(length / 2, length - length / 2)),
                  new ReadRange(position, into.slice(0, length / 2))));
      case 2 -> {
        try (NodeView view = in.view(position, length)) {
          return contentOf(view);
        }
      }
      default -> {
        in.seek(position);
        in.read(into);
      }
    }
    return contentOf(into.clear());
  }

  private void update() throws IOException {
    int position = dice.nextInt(4) == 0 ? expected.length + size() : position();
    byte[] bytes = someBytes();
    client.update(path, position, buffer(bytes));
    if (bytes.length > 0) {
      expected = Arrays.copyOf(expected, Math.max(expected.length, position + bytes.length));
      System.arraycopy(bytes, 0, expected, position, bytes.length);
    }
  }

  private void stream(NodeOutputStream stream) throws IOException {
    try (NodeOutputStream out = stream) {
      byte[] written = expected;
      for (int writes = dice.nextInt(5); writes > 0; writes--) {
        byte[] bytes = someBytes();
        out.write(buffer(bytes));
        written = concat(written, bytes);
        if (dice.nextInt(3) == 0) {
          out.flush();
          expected = written;
        }
      }
      if (dice.nextInt(5) == 0) {
        out.abort();
      } else {
        expected = written;
      }
    }
  }

  private int position() {
    return dice.nextBoolean()
        ? dice.nextInt(expected.length + 1)
        : Math.min(size(), expected.length);
  }

  private int size() {
    int edge = EDGES[dice.nextInt(EDGES.length)];
    return dice.nextBoolean() ? dice.nextInt(edge + 1) : Math.max(0, edge + dice.nextInt(3) - 1);
  }

  private byte[] someBytes() {
    return random(dice.nextLong(), size());
  }

  private ByteBuffer buffer(byte[] bytes) {
    return dice.nextBoolean() ? wrap(bytes) : directCopy(bytes);
  }
}
