package io.mayfly.cli.bench;

import io.mayfly.core.internal.NativeMemory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Mapped memory whose every page this process has touched. As a reference, a copy to or from it.
 */
final class MappedMemory implements Reference {
  /** One mapping holds less than 2 GiB. */
  private static final int MAPPING_BYTES = 1 << 30;

  private final List<ByteBuffer> mappings = new ArrayList<>();
  private final ByteBuffer buffer = new Blocks(Blocks.BYTES).numbered(0);
  private final long bytes;

  private MappedMemory(long bytes) {
    this.bytes = bytes;
  }

  static MappedMemory create(Path dir, long atLeastBytes) throws IOException {
    try (FileChannel file = ScratchFile.filled(dir, atLeastBytes)) {
      MappedMemory memory = new MappedMemory(file.size());
      for (long at = 0; at < memory.bytes; at += MAPPING_BYTES) {
        memory.mappings.add(
            file.map(
                FileChannel.MapMode.READ_WRITE, at, Math.min(MAPPING_BYTES, memory.bytes - at)));
      }
      memory.pass(Work.WRITE);
      return memory;
    }
  }

  /** The block at an offset, cut short at {@code end}. Any thread may call. */
  ByteBuffer block(long at, long end) {
    return mappings
        .get((int) (at / MAPPING_BYTES))
        .slice((int) (at % MAPPING_BYTES), (int) Math.min(Blocks.BYTES, end - at));
  }

  @Override
  public String name(Work work) {
    return "plain copy " + (work == Work.READ ? "from" : "to") + " mapped memory";
  }

  @Override
  public void pass(Work work) {
    for (long at = 0; at < bytes; at += Blocks.BYTES) {
      if (work == Work.READ) {
        buffer.clear().put(block(at, bytes));
      } else {
        block(at, bytes).put(buffer.clear());
      }
    }
  }

  @Override
  public void close() {
    mappings.forEach(NativeMemory::free);
  }
}
