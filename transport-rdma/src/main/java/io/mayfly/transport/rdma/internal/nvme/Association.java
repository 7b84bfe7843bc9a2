package io.mayfly.transport.rdma.internal.nvme;

import com.ibm.jnvmf.BoundedController;
import com.ibm.jnvmf.IdentifyNamespaceData;
import com.ibm.jnvmf.IoQueuePair;
import com.ibm.jnvmf.KeyedNativeBuffer;
import com.ibm.jnvmf.LbaFormat;
import com.ibm.jnvmf.Namespace;
import com.ibm.jnvmf.NvmeQualifiedName;
import com.ibm.jnvmf.NvmfTransportId;
import com.ibm.jnvmf.UnsuccessfulComandException;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.wire.ErrorCode;
import io.mayfly.error.BadSettingException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.rdma.internal.verbs.CompletionQueue;
import io.mayfly.transport.rdma.internal.verbs.ConnectionEvents;
import io.mayfly.transport.rdma.internal.verbs.Sleeper;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a target, from connect to its first failure: a controller, an I/O queue and the
 * slots. Not thread-safe, except that {@link #keepAlive} may run beside the I/O methods.
 */
final class Association implements AutoCloseable {
  private static final Path HOST_NQN_FILE = Path.of("/etc/nvme/hostnqn");
  private static final int MAX_NQN_BYTES = 223;

  final Geometry geometry;
  final ConnectionEvents events;
  final CompletionQueue completions;
  private final BoundedController controller;
  private final IoQueuePair queue;
  private final Deque<Slot> free = new ArrayDeque<>();
  private final Deque<Slot> done = new ArrayDeque<>();
  private final String target;

  /** Connects within the sleeper's deadline. */
  static Association open(NvmeOptions options, Sleeper sleeper) throws IOException {
    NvmeQualifiedName subsystem = parseNqn(options.nqn());
    BoundedController controller = null;
    try {
      InetSocketAddress address =
          ConnectionEvents.ipv4(options.address().host(), options.address().port());
      controller =
          BoundedController.connect(
              hostNqn(),
              new NvmfTransportId(address, subsystem),
              NvmeTarget.KEEP_ALIVE_TIMEOUT,
              sleeper);
      return new Association(controller, options);
    } catch (IOException | RuntimeException e) {
      if (controller == null && e instanceof UnsuccessfulComandException) {
        throw new BadSettingException(
            options.describe()
                + " refused the subsystem "
                + Text.quote(options.nqn())
                + "; check the NQN, and that the subsystem allows this host",
            e);
      }
      Closeables.closeQuietly(controller);
      throw explain("cannot connect to " + options.describe(), e);
    }
  }

  private Association(BoundedController controller, NvmeOptions options) throws IOException {
    this.controller = controller;
    target = options.describe();
    queue = controller.start(options.buffers() + 1);
    events = controller.events();
    completions = controller.ioCompletions();
    List<Namespace> namespaces = controller.getActiveNamespaces();
    if (namespaces.isEmpty()) {
      throw new BadSettingException(
          "the subsystem " + Text.quote(options.nqn()) + " has no namespace; enable one");
    }
    Namespace namespace = namespaces.get(0);
    geometry = geometryOf(namespace);
    int slotBytes =
        Math.min(
            NvmeOptions.BUFFER_BYTES,
            controller.getIdentifyControllerData().getMaximumDataTransferSize().toInt());
    KeyedNativeBuffer all =
        queue.registerMemory(ByteBuffer.allocateDirect(options.buffers() * slotBytes));
    for (int i = 0; i < options.buffers(); i++) {
      all.limit((i + 1) * slotBytes).position(i * slotBytes);
      KeyedNativeBuffer part = (KeyedNativeBuffer) all.slice();
      free.add(new Slot(queue, namespace.getIdentifier(), geometry.blockBytes(), part, done::add));
    }
  }

  private static Geometry geometryOf(Namespace namespace) throws IOException {
    IdentifyNamespaceData facts = namespace.getIdentifyNamespaceData();
    LbaFormat format = facts.getFormattedLbaSize();
    int blockBytes = format.getLbaDataSize().toInt();
    if (blockBytes > Limits.CHUNK_BYTES || format.getMetadataSize() != 0) {
      throw new BadSettingException(
          "its namespace must be formatted with blocks of at most 4 KiB and no metadata");
    }
    return new Geometry(
        namespace.getIdentifier().toInt(), facts.getNamespaceSize() * blockBytes, blockBytes);
  }

  private static NvmeQualifiedName parseNqn(String nqn) throws BadSettingException {
    try {
      if (nqn.getBytes(StandardCharsets.UTF_8).length > MAX_NQN_BYTES) {
        throw new IllegalArgumentException("too long");
      }
      return new NvmeQualifiedName(nqn);
    } catch (IllegalArgumentException e) {
      throw new BadSettingException(
          Text.quote(nqn)
              + " is not an NQN; write nqn.YYYY-MM.DOMAIN:NAME, in at most "
              + MAX_NQN_BYTES
              + " bytes",
          e);
    }
  }

  /** The name that nvme-cli uses too, so that a target's list of allowed hosts works. */
  private static NvmeQualifiedName hostNqn() {
    try {
      return parseNqn(Files.readString(HOST_NQN_FILE).strip());
    } catch (IOException absentOrMalformed) {
      return new NvmeQualifiedName(UUID.randomUUID());
    }
  }

  /** Digs our typed failure out of jNVMf's wrappings, and says what it happened to. */
  private static MayflyException explain(String context, Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof MayflyException) {
        return ErrorCode.of(cause).exception(context + ": " + cause.getMessage(), failure);
      }
    }
    return new UnavailableException(context + ": " + Text.cause(failure), failure);
  }

  boolean hasFreeSlot() {
    return !free.isEmpty();
  }

  void start(Request request) throws IOException {
    free.pop().start(request);
  }

  /** The request of a command that has ended, or null if none has. Never waits. */
  @Nullable Request poll() throws IOException {
    while (done.isEmpty()) {
      if (queue.poll() == 0) {
        return null;
      }
    }
    Slot slot = done.remove();
    free.push(slot);
    return slot.finish(target);
  }

  /** Waits for the answer, within the sleeper's deadline. */
  void keepAlive() throws IOException {
    controller.keepAlive();
  }

  @Override
  public void close() {
    controller.close();
  }
}
