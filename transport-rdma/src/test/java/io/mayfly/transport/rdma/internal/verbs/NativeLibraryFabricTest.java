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
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("fabric")
class NativeLibraryFabricTest {
  @BeforeAll
  static void load() throws IOException {
    RdmaProbe.require();
  }

  private static String libraryBytes() throws IOException {
    try (InputStream in = NativeLibrary.class.getResourceAsStream(NativeLibrary.RESOURCE)) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    }
  }

  @Test
  void namesASystemLibraryThatIsMissing(@TempDir Path folder) throws IOException {
    String needsAnother = libraryBytes().replace("libibverbs.so.1", "libibverbs.so.9");
    Path copy =
        Files.writeString(folder.resolve("copy.so"), needsAnother, StandardCharsets.ISO_8859_1);
    assertThat(NativeLibrary.load(copy.toUri().toURL()))
        .get()
        .asString()
        .startsWith("libibverbs is missing or too old; install rdma-core");
  }

  @Test
  void definesEveryNativeMethodOfDisni() throws IOException {
    String symbols = libraryBytes();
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
