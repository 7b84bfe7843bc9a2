package io.mayfly.transport.rdma.internal.verbs;

import com.ibm.disni.verbs.RdmaProvider;
import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Loads the native library from the jar, once, when this class is first used. */
final class NativeLibrary {
  static final String RESOURCE =
      "/META-INF/native/libmayfly-disni-" + System.getProperty("os.arch") + ".so";

  /** Why the library could not be loaded; empty if it was. */
  static final Optional<String> PROBLEM = load(NativeLibrary.class.getResource(RESOURCE));

  private NativeLibrary() {}

  static Optional<String> load(@Nullable URL library) {
    if (library == null) {
      return Optional.of(
          "this build has no native RDMA library for "
              + System.getProperty("os.arch")
              + "; install gcc, libibverbs-dev and librdmacm-dev, then build again");
    }
    try {
      loadCopy(library);
      RdmaProvider.provider();
      return Optional.empty();
    } catch (IOException | LinkageError e) {
      return Optional.of(explain(Text.cause(e)));
    }
  }

  /** The loader needs a file, but only until it is mapped. */
  private static void loadCopy(URL library) throws IOException {
    Path copy = Files.createTempFile("mayfly-disni-", ".so");
    try {
      try (InputStream in = library.openStream();
          OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      System.load(copy.toAbsolutePath().toString());
      if (!Natives.publishAsDisni()) {
        throw new IOException("its symbols cannot be made global");
      }
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  private static String explain(String loaderMessage) {
    for (String needed : List.of("libibverbs", "librdmacm")) {
      if (loaderMessage.contains(needed)) {
        return needed + " is missing or too old; install rdma-core (" + loaderMessage + ")";
      }
    }
    if (loaderMessage.contains("another classloader")) {
      return "another copy of Mayfly or DiSNI in this JVM holds the native RDMA library;"
          + " load them from one class loader";
    }
    return "the native RDMA library cannot be loaded ("
        + loaderMessage
        + "); java.io.tmpdir must be writable and not mounted noexec";
  }
}
