package io.mayfly.cli.bench;

import io.mayfly.cli.command.LocalFiles;
import io.mayfly.core.internal.Closeables;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Makes local files that have no name, so that not even a kill leaves them behind. */
final class ScratchFile {
  private ScratchFile() {}

  /** Opens a new file and writes whole blocks to it, at least {@code bytes} in all. */
  static FileChannel filled(Path dir, long bytes, OpenOption... extra) throws IOException {
    Set<OpenOption> options = new HashSet<>(List.of(extra));
    options.addAll(List.of(StandardOpenOption.READ, StandardOpenOption.WRITE));
    FileChannel channel = null;
    try {
      Path file = Files.createTempFile(dir, "mayfly-bench-", "");
      try {
        channel = FileChannel.open(file, options);
      } finally {
        Files.delete(file);
      }
      Blocks blocks = new Blocks(Blocks.BYTES);
      for (long at = 0; at < bytes; at += Blocks.BYTES) {
        ByteBuffer block = blocks.numbered(at);
        while (block.hasRemaining()) {
          channel.write(block);
        }
      }
      return channel;
    } catch (IOException e) {
      Closeables.closeQuietly(channel);
      throw LocalFiles.failure("make the reference's file in " + LocalFiles.quote(dir), e);
    }
  }
}
