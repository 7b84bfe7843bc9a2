package io.mayfly;

import io.mayfly.error.ConflictException;
import io.mayfly.error.LimitExceededException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * The Table at a path: values of any size, by key. A key is a name, so it has no slash. A value
 * appears whole, and the last commit wins. Thread-safe; {@link Mayfly} gives the common rules.
 */
public interface Table {
  String path();

  /** Sets a key's value, and returns its version. */
  default long put(String key, byte[] value) throws IOException {
    return put(key, ByteBuffer.wrap(value));
  }

  /** Like {@link #put(String, byte[])}. On success the buffer has been consumed. */
  default long put(String key, ByteBuffer value) throws IOException {
    return put(key, value, CreateOptions.defaults());
  }

  long put(String key, ByteBuffer value, CreateOptions options) throws IOException;

  default CompletableFuture<Long> putAsync(String key, ByteBuffer value) {
    return putAsync(key, value, CreateOptions.defaults());
  }

  CompletableFuture<Long> putAsync(String key, ByteBuffer value, CreateOptions options);

  /**
   * Sets a key's value only if it has this version, or has none for {@link Mayfly#ABSENT}.
   *
   * @throws ConflictException if not
   */
  long putIfVersion(String key, ByteBuffer value, long version) throws IOException;

  CompletableFuture<Long> putIfVersionAsync(String key, ByteBuffer value, long version);

  /** A key's value, or nothing if it has none. */
  default Optional<byte[]> get(String key) throws IOException {
    return getVersioned(key).map(VersionedValue::bytes);
  }

  CompletableFuture<Optional<byte[]>> getAsync(String key);

  /**
   * Puts a key's value in a buffer, advancing its position. Other bytes up to its limit may change.
   *
   * @return the value's length, or -1 if the key has none
   * @throws LimitExceededException if the value does not fit
   */
  int get(String key, ByteBuffer into) throws IOException;

  CompletableFuture<Integer> getAsync(String key, ByteBuffer into);

  /** A key's value with its version, for a later {@link #putIfVersion}. */
  Optional<VersionedValue> getVersioned(String key) throws IOException;

  CompletableFuture<Optional<VersionedValue>> getVersionedAsync(String key);

  /**
   * Up to {@code limit} keys with their values, in the order of the keys' UTF-8 bytes, from the
   * first that is not before {@code fromKey}. There are fewer only at the end. Each value is whole,
   * but they may be from different moments. Values that the namenode keeps take one round trip for
   * each 128 KiB. A non-enumerable Table scans as empty.
   */
  List<TableEntry> scan(String fromKey, int limit) throws IOException;

  CompletableFuture<List<TableEntry>> scanAsync(String fromKey, int limit);

  /** Removes a key, and returns whether there was one. */
  boolean remove(String key) throws IOException;

  CompletableFuture<Boolean> removeAsync(String key);

  /** Writes a value as a stream. It takes the key at close. */
  default NodeOutputStream write(String key) throws IOException {
    return write(key, CreateOptions.defaults());
  }

  NodeOutputStream write(String key, CreateOptions options) throws IOException;

  CompletableFuture<NodeOutputStream> writeAsync(String key, CreateOptions options);

  /** Opens a value, as it is now. */
  NodeReader read(String key) throws IOException;

  CompletableFuture<NodeReader> readAsync(String key);
}
