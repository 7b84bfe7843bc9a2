package io.mayfly.transport.rdma.internal.nvme;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.Settings;
import java.time.Duration;

/**
 * Which target to use, and how.
 *
 * @param nqn the subsystem. Its first active namespace is used
 * @param timeout for connecting, and for each request, reconnecting included
 * @param spin how long a blocking call polls before it sleeps
 * @param buffers commands in flight; each has a registered buffer of {@link #BUFFER_BYTES}
 */
public record NvmeOptions(
    Address address, String nqn, Duration timeout, Duration spin, int buffers) {
  /** The most that one command carries. Drives gain little from more. */
  public static final int BUFFER_BYTES = 128 << 10;

  /** Keeps the queue within the 128 entries that Linux's target allows. */
  public static final int MAX_BUFFERS = 64;

  /** With them a connection locks about 1.1 MiB, of the 8 MiB that many hosts allow. */
  public static final int DEFAULT_BUFFERS = 8;

  public NvmeOptions {
    if (buffers < 1 || buffers > MAX_BUFFERS) {
      throw new IllegalArgumentException("buffers must be from 1 to " + MAX_BUFFERS);
    }
  }

  /** Takes the timeout and the spin from the settings. */
  public static NvmeOptions of(Address address, String nqn, Settings settings) {
    return new NvmeOptions(
        address,
        nqn,
        settings.get(ClientSettings.TIMEOUT),
        settings.get(ClientSettings.SPIN),
        DEFAULT_BUFFERS);
  }

  public NvmeOptions withBuffers(int count) {
    return new NvmeOptions(address, nqn, timeout, spin, count);
  }

  String describe() {
    return "the NVMe-oF target at " + address;
  }
}
