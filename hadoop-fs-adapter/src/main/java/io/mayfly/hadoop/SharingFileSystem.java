package io.mayfly.hadoop;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;

/**
 * The file system behind a {@link MayflyFs}. Hadoop makes one of those for almost every call and
 * never closes it, so all with the same user and settings share one connection. Hadoop's cache of
 * file systems holds that, and closes it at exit. Thread-safe.
 */
final class SharingFileSystem extends MayflyFileSystem {
  /** Keeps the holders apart from the file systems that programs get, and may close. */
  private static final String HOLDER_SCHEME = "mayfly-shared";

  /** Owns a connection on behalf of the cache. Its address is only its key there. */
  static final class Holder extends MayflyFileSystem {
    @Override
    public void initialize(URI key, Configuration conf) throws IOException {
      super.initialize(URI.create(SCHEME + ":///"), conf);
    }
  }

  private volatile @Nullable Connection shared;

  @Override
  Connection connection() throws IOException {
    Connection found = shared;
    if (found == null || found.isClosed()) {
      found = holderFor(super.connection().settings()).connection();
      shared = found;
    }
    return found;
  }

  private static Holder holderFor(Map<String, String> settings) throws IOException {
    Configuration conf = new Configuration(false);
    conf.setClassLoader(Holder.class.getClassLoader());
    conf.setClass("fs." + HOLDER_SCHEME + ".impl", Holder.class, FileSystem.class);
    settings.forEach(conf::set);
    // One Hadoop can serve several class loaders, each with its own copy of this jar.
    String identity = System.identityHashCode(Holder.class) + " " + settings;
    UUID key = UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8));
    return (Holder) FileSystem.get(URI.create(HOLDER_SCHEME + "://" + key), conf);
  }
}
