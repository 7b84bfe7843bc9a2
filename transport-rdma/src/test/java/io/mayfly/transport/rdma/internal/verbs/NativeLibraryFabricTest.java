package io.mayfly.transport.rdma.internal.verbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaEventChannel;
import com.ibm.disni.verbs.impl.NativeDispatcher;
import io.mayfly.error.DeviceException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("fabric")
class NativeLibraryFabricTest {
  @BeforeAll
  static void load() throws IOException {
    RdmaProbe.require();
  }

  @Test
  void definesEveryNativeMethodOfDisni() throws IOException {
    String symbols;
    try (InputStream in = NativeLibrary.class.getResourceAsStream(NativeLibrary.RESOURCE)) {
      symbols = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    }
    assertThat(NativeDispatcher.class.getDeclaredMethods())
        .filteredOn(method -> Modifier.isNative(method.getModifiers()))
        .hasSize(48)
        .allMatch(m -> symbols.contains("NativeDispatcher__1" + m.getName().substring(1) + "\0"));
  }

  @Test
  void survivesClosingAnIdThatNeverConnected() throws IOException {
    RdmaEventChannel channel = RdmaEventChannel.createEventChannel();
    RdmaCmId id = channel.createId(RdmaCm.RDMA_PS_TCP);
    assertThat(id.disconnect()).isNegative();
    assertThat(id.destroyId()).isZero();
    assertThat(channel.destroyEventChannel()).isZero();
  }

  @Test
  void failuresCarryTheCallAndTheSystemsText() throws IOException {
    RdmaEventChannel channel = RdmaEventChannel.createEventChannel();
    RdmaCmId id = channel.createId(RdmaCm.RDMA_PS_TCP);
    assertThatThrownBy(() -> id.resolveRoute(100))
        .isInstanceOf(DeviceException.class)
        .hasMessage("RDMA call failed, rdma_resolve_route: No such device");
    id.destroyId();
    channel.destroyEventChannel();
  }
}
