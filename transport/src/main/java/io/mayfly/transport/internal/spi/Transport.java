package io.mayfly.transport.internal.spi;

import io.mayfly.core.internal.settings.Settings;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.error.MayflyException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.client.Connection;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A path that is better than TCP where it works. A client first reaches a server over TCP, learns
 * what each of its listeners offers, and moves to the best. Implementations hold no state, and
 * those outside this module are found with {@link java.util.ServiceLoader}.
 */
public interface Transport {
  TransportKind kind();

  /**
   * Starts serving.
   *
   * @throws MayflyException if this path cannot work here. The server runs without it, and tells
   *     clients the message as the reason
   */
  Listener listen(ListenContext context) throws MayflyException;

  /**
   * Connects to a listener.
   *
   * @param host the name or address that the client reached the server by
   * @param offer what {@link Listener#writeOffer} wrote
   * @throws MayflyException if this path cannot work from here, with the reason and the remedy
   */
  Pipe connect(String host, WireReader offer, Settings settings, long deadlineNs)
      throws MayflyException;

  /**
   * Opens direct access to a datanode's storage. It is given up when the connection is disposed of
   * (see {@link Connection#onDispose}), and each transfer must {@link Connection#retain} that.
   *
   * @param connection attached, and over a pipe from {@link #connect}
   * @param terms what {@link ServerLink#writeDirectTerms} wrote
   * @param leaseHeld whether the client's lease has certainly not run out yet. It matters where the
   *     datanode cannot cut a writer off itself
   * @return null if there is none to be had, so that bytes must go through the datanode
   */
  @Nullable DataPath openDirect(
      Connection connection, WireReader terms, Settings settings, BooleanSupplier leaseHeld)
      throws MayflyException;
}
