package com.ibm.jnvmf;

import io.mayfly.core.internal.Closeables;
import io.mayfly.transport.rdma.internal.verbs.CompletionQueue;
import io.mayfly.transport.rdma.internal.verbs.ConnectionEvents;
import io.mayfly.transport.rdma.internal.verbs.Sleeper;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.NullMarked;

/**
 * A jNVMf controller whose every wait has a deadline, and that frees all it holds, also when
 * connecting fails. This class and the other {@code Bounded} ones are Mayfly's. They are in jNVMf's
 * package because it keeps the methods they override to itself. The owner serializes the calls to
 * each queue.
 */
@NullMarked
public final class BoundedController extends Controller implements AutoCloseable {
  /** Powers of two: every NVMe controller takes 64-byte commands and 16-byte completions. */
  private static final int COMMAND_SIZE_POWER = 6;

  private static final int COMPLETION_SIZE_POWER = 4;
  private static final byte FLUSH_OPCODE = 0;
  private static final long READY_POLL_NS = TimeUnit.MILLISECONDS.toNanos(10);

  /** Carries our group into jNVMf's constructor, which runs before our fields can be set. */
  private static final class Destination extends NvmfTransportId {
    final BoundedGroup group;

    Destination(NvmfTransportId target, BoundedGroup group) {
      super(target.getAddress(), target.getSubsystemNqn());
      this.group = group;
    }
  }

  private BoundedController(NvmeQualifiedName host, Destination destination) throws IOException {
    super(host, destination, 1, TimeUnit.MILLISECONDS, true);
  }

  /**
   * Connects the admin queue. This and all later waits end at the sleeper's deadline.
   *
   * @throws UnsuccessfulComandException if the target refuses the subsystem or the host
   */
  public static BoundedController connect(
      NvmeQualifiedName host, NvmfTransportId target, Duration keepAliveTimeout, Sleeper sleeper)
      throws IOException {
    BoundedGroup group = new BoundedGroup(sleeper, keepAliveTimeout);
    try {
      return new BoundedController(host, new Destination(target, group));
    } catch (IOException | RuntimeException e) {
      group.close();
      throw e;
    }
  }

  /** Also retires the group, and the thread, that jNVMf's constructor has just made. */
  @Override
  BoundedGroup getEndpointGroup() {
    boolean interrupted = Thread.interrupted();
    Closeables.closeQuietly(super.getEndpointGroup()::close);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return ((Destination) getTransportId()).group;
  }

  /** Enables the controller and opens its one I/O queue, whose {@code poll} never waits. */
  public IoQueuePair start(int queueEntries) throws IOException {
    ControllerConfiguration configuration = getControllerConfiguration();
    configuration.setIoSubmissionQueueEntrySize(new QueueEntrySize(COMMAND_SIZE_POWER));
    configuration.setIoCompletionQueueEntrySize(new QueueEntrySize(COMPLETION_SIZE_POWER));
    configuration.setEnable(true);
    syncConfiguration();
    BoundedGroup group = getEndpointGroup();
    while (!getControllerStatus().isReady()) {
      group.sleeper.checkDeadline();
      group.sleeper.sleep(null, null, READY_POLL_NS);
    }
    IoQueuePair queue = createIoQueuePair(queueEntries);
    group.newest().stopWaiting();
    return queue;
  }

  public ConnectionEvents events() {
    return getEndpointGroup().events;
  }

  /** The completions of the queue that {@link #start} opened. */
  public CompletionQueue ioCompletions() {
    return getEndpointGroup().newest().completions();
  }

  /** jNVMf has no flush. It is laid out like a read of nothing, under another opcode. */
  public static NvmReadCommand newFlush(IoQueuePair queue) throws IOException {
    NvmReadCommand command = new NvmReadCommand(queue);
    command.getCommandCapsule().getBuffer().put(0, FLUSH_OPCODE);
    return command;
  }

  /** Drops the connection, and releases all memory that was registered through its queues. */
  @Override
  public void close() {
    getEndpointGroup().close();
  }
}
