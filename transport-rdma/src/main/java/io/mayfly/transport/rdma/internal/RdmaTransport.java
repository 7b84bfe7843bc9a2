package io.mayfly.transport.rdma.internal;

import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.error.MayflyException;
import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.client.Connection;
import io.mayfly.transport.internal.spi.DataPath;
import io.mayfly.transport.internal.spi.ListenContext;
import io.mayfly.transport.internal.spi.Listener;
import io.mayfly.transport.internal.spi.Pipe;
import io.mayfly.transport.internal.spi.Transport;
import io.mayfly.transport.rdma.internal.client.DramPath;
import io.mayfly.transport.rdma.internal.client.FlashPath;
import io.mayfly.transport.rdma.internal.client.RdmaPipe;
import io.mayfly.transport.rdma.internal.message.DirectTerms;
import io.mayfly.transport.rdma.internal.message.RdmaOffer;
import io.mayfly.transport.rdma.internal.server.RdmaListener;
import io.mayfly.transport.rdma.internal.verbs.RdmaProbe;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** RDMA, for hosts that have a device. Until the probe has passed, nothing of DiSNI is loaded. */
public final class RdmaTransport implements Transport {
  @Override
  public TransportKind kind() {
    return TransportKind.RDMA;
  }

  @Override
  public Listener listen(ListenContext context) throws MayflyException {
    RdmaProbe.require();
    try {
      return RdmaListener.start(context);
    } catch (IOException e) {
      throw typed(e);
    }
  }

  @Override
  public Pipe connect(String host, WireReader offer, Settings settings, long deadlineNs)
      throws MayflyException {
    RdmaProbe.require();
    try {
      return RdmaPipe.connect(host, RdmaOffer.read(offer), deadlineNs);
    } catch (IOException e) {
      throw typed(e);
    }
  }

  @Override
  public @Nullable DataPath openDirect(
      Connection connection, WireReader terms, Settings settings, BooleanSupplier leaseHeld)
      throws MayflyException {
    DirectTerms granted = DirectTerms.read(terms);
    if (granted.regions().isEmpty()) {
      return null;
    }
    connection.retain();
    try {
      return granted.target() == null
          ? new DramPath(connection, granted, settings)
          : new FlashPath(connection, granted, granted.target(), settings, leaseHeld);
    } catch (IOException e) {
      System.getLogger(RdmaTransport.class.getName())
          .log(Level.WARNING, "bytes go through the datanode, which is slower: " + Text.cause(e));
      return null;
    } finally {
      connection.release();
    }
  }

  private static MayflyException typed(IOException failure) {
    return failure instanceof MayflyException known
        ? known
        : new UnavailableException(Text.cause(failure), failure);
  }
}
