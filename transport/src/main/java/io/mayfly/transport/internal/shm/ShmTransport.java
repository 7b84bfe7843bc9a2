package io.mayfly.transport.internal.shm;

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
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Shared memory, for a client on the server's host that may open its files. */
public final class ShmTransport implements Transport {
  @Override
  public TransportKind kind() {
    return TransportKind.SHM;
  }

  @Override
  public Listener listen(ListenContext context) throws MayflyException {
    return ShmListener.start(context);
  }

  @Override
  public Pipe connect(String host, WireReader offer, Settings settings, long deadlineNs)
      throws MayflyException {
    String folder = offer.getString();
    try {
      Path socket = Path.of(folder, ShmListener.SOCKET_NAME);
      if (!Files.isDirectory(Path.of(folder))) {
        throw new UnavailableException("the server's shared memory is not on this host");
      }
      if (!Files.isWritable(socket)) {
        throw new UnavailableException(
            "this user may not open "
                + Text.quote(folder)
                + "; set mayfly.shm.group on the server");
      }
      return ShmPipe.connect(socket, deadlineNs);
    } catch (MayflyException e) {
      throw e;
    } catch (IOException | java.nio.file.InvalidPathException e) {
      throw new UnavailableException("cannot use " + Text.quote(folder) + ": " + Text.cause(e), e);
    }
  }

  @Override
  public @Nullable DataPath openDirect(
      Connection connection, WireReader terms, Settings settings, BooleanSupplier leaseHeld)
      throws MayflyException {
    List<RegionFile> regions = terms.getList(RegionFile::read);
    if (regions.isEmpty() || !Files.isWritable(regions.get(0).file())) {
      return null;
    }
    MappedDataPath path = new MappedDataPath(connection, regions);
    connection.onDispose(path::unmap);
    return path;
  }
}
