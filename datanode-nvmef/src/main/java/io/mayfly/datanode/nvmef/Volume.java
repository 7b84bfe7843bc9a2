package io.mayfly.datanode.nvmef;

import io.mayfly.datanode.internal.Storage;
import io.mayfly.error.MayflyException;
import io.mayfly.transport.internal.spi.Exposure;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A device that this datanode has taken as its own. Its data starts at {@link Label#DATA_OFFSET}.
 * One thread at a time.
 */
interface Volume extends AutoCloseable {
  BlockDevice device();

  /** The datanode's id, from the label. */
  String id();

  long capacityBytes();

  /** Where clients can reach the data without the datanode, if they can. */
  default Exposure.@Nullable NvmeNamespace target() {
    return null;
  }

  /** See {@link Storage#recordWriterGrace}. */
  default void recordWriterGrace(Duration grace) throws IOException {}

  /** Throws if somebody else has taken the device. */
  default void checkOwned() throws MayflyException {}

  /** Lets go of the device, and closes it. */
  @Override
  void close();
}
