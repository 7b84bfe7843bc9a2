package io.mayfly.cli.transfer;

import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeStatus;
import io.mayfly.Table;
import io.mayfly.cli.command.LocalFiles;
import io.mayfly.core.internal.NodePath;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.model.NodeType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;

/** Writes local bytes to Files and KeyValues, each whole or not at all. Thread-safe. */
final class Uploader {
  private final Mayfly store;
  private final CreateOptions options;
  private final boolean force;
  private final Progress progress;

  /** Local bytes. {@code name} is for errors, and {@code sizeBytes} only a hint. */
  record Input(ReadableByteChannel channel, String name, long sizeBytes) {
    static Input open(Path file, long sizeBytes) throws IOException {
      try {
        return new Input(FileChannel.open(file), LocalFiles.quote(file), sizeBytes);
      } catch (IOException e) {
        throw LocalFiles.failure("read " + LocalFiles.quote(file), e);
      }
    }

    /** Fills the buffer for reading, and returns whether more may follow. */
    boolean fill(ByteBuffer buffer) throws IOException {
      buffer.clear();
      try {
        while (buffer.hasRemaining()) {
          if (channel.read(buffer) < 0) {
            buffer.flip();
            return false;
          }
        }
      } catch (IOException e) {
        throw LocalFiles.failure("read " + name, e);
      }
      buffer.flip();
      return true;
    }
  }

  Uploader(Mayfly store, CreateOptions options, boolean force, Progress progress) {
    this.store = store;
    this.options = force ? options.replace() : options;
    this.force = force;
    this.progress = progress;
  }

  /**
   * Whether the path is taken by something that this upload may replace. Asking first saves sending
   * bytes that would be refused.
   */
  boolean replaces(NodePath path) throws IOException {
    NodeType type = store.lookup(path.toString()).map(NodeStatus::type).orElse(null);
    if (type != null && type != NodeType.KEY_VALUE && (type != NodeType.FILE || !force)) {
      throw new AlreadyExistsException(
          "%s already exists, as a %s; %s"
              .formatted(
                  path.quoted(),
                  type,
                  type == NodeType.FILE ? "add -f to replace it" : "choose another name"));
    }
    return type != null;
  }

  /** Writes a KeyValue if {@code inTable}, and else a File. */
  void upload(Input input, NodePath path, boolean inTable, ByteBuffer buffer) throws IOException {
    Table table = inTable ? store.table(path.parent().toString()) : null;
    boolean more = input.fill(buffer);
    if (!more) {
      progress.add(buffer.remaining());
      if (table != null) {
        table.put(path.name(), buffer, options);
      } else {
        store.writeFile(path.toString(), buffer, options);
      }
      return;
    }
    CreateOptions sized = options.expectedLength(input.sizeBytes());
    NodeOutputStream out =
        table != null
            ? table.write(path.name(), sized)
            : store.createFile(path.toString(), sized.unpublished());
    try {
      progress.add(out.write(buffer));
      while (more) {
        more = input.fill(buffer);
        progress.add(out.write(buffer));
      }
      out.close();
    } finally {
      // Does nothing after a close, whereas closing after a failure would commit half a file.
      out.abort();
    }
  }
}
