package io.mayfly.transport.internal.client;

import io.mayfly.core.internal.Address;
import io.mayfly.model.TransportChoice;
import io.mayfly.model.TransportKind;

/**
 * A connection, and why it takes its path.
 *
 * @param instanceId differs after the server has restarted
 */
public record Route(Address address, Connection connection, String reason, long instanceId)
    implements TransportChoice {
  @Override
  public String server() {
    return address.toString();
  }

  @Override
  public TransportKind kind() {
    return connection.kind();
  }
}
