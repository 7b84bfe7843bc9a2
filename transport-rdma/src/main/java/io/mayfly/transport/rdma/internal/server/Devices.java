package io.mayfly.transport.rdma.internal.server;

import com.ibm.disni.RdmaEndpointProvider;
import com.ibm.disni.verbs.IbvContext;
import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaEventChannel;
import io.mayfly.error.DeviceException;
import io.mayfly.error.UnavailableException;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the RDMA devices behind a bind address. */
final class Devices {
  private Devices() {}

  /** The protection domain for each IPv4 address that {@code bind} covers and a device has. */
  static Map<String, IbvPd> behind(InetAddress bind, RdmaEventChannel channel) throws IOException {
    Map<String, IbvPd> domains = new LinkedHashMap<>();
    for (InetAddress address : bind.isAnyLocalAddress() ? localAddresses() : List.of(bind)) {
      // The kernel would take a loopback address to mean every device, and open us to the network.
      if (address instanceof Inet4Address && !address.isLoopbackAddress()) {
        IbvContext device = deviceAt(address, channel);
        if (device != null) {
          domains.put(
              address.getHostAddress(),
              RdmaEndpointProvider.getEndpointProvider().createProtectionDomain(device));
        }
      }
    }
    if (domains.isEmpty()) {
      throw new UnavailableException(
          "no RDMA device has the address "
              + bind.getHostAddress()
              + "; set mayfly.bind to the IPv4 address of one");
    }
    return domains;
  }

  private static List<InetAddress> localAddresses() throws IOException {
    return NetworkInterface.networkInterfaces().flatMap(NetworkInterface::inetAddresses).toList();
  }

  private static @Nullable IbvContext deviceAt(InetAddress address, RdmaEventChannel channel)
      throws IOException {
    RdmaCmId id = channel.createId(RdmaCm.RDMA_PS_TCP);
    try {
      id.bindAddr(new InetSocketAddress(address, 0));
      return id.getVerbs();
    } catch (DeviceException notOfADevice) {
      return null;
    } finally {
      id.destroyId();
    }
  }
}
