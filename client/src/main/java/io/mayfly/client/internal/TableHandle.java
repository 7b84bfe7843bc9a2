package io.mayfly.client.internal;

import io.mayfly.CreateOptions;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.Table;
import io.mayfly.TableEntry;
import io.mayfly.VersionedValue;
import io.mayfly.client.internal.async.Pending;
import io.mayfly.client.internal.io.Context;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Change;
import io.mayfly.core.internal.message.Versions;
import io.mayfly.model.NodeType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The calls on one Table. Thread-safe. */
final class TableHandle implements Table {
  private final Context context;
  private final Streams streams;
  private final NodePath path;

  TableHandle(Context context, Streams streams, NodePath path) {
    this.context = context;
    this.streams = streams;
    this.path = path;
  }

  @Override
  public String path() {
    return path.toString();
  }

  @Override
  public long put(String key, ByteBuffer value, CreateOptions options) throws IOException {
    return startPut(key, value, options, Versions.ANY).finish();
  }

  @Override
  public CompletableFuture<Long> putAsync(String key, ByteBuffer value, CreateOptions options) {
    return context.completions().start(() -> startPut(key, value, options, Versions.ANY));
  }

  @Override
  public long putIfVersion(String key, ByteBuffer value, long version) throws IOException {
    return startPut(key, value, CreateOptions.defaults(), Arguments.version(version)).finish();
  }

  @Override
  public CompletableFuture<Long> putIfVersionAsync(String key, ByteBuffer value, long version) {
    return context
        .completions()
        .start(() -> startPut(key, value, CreateOptions.defaults(), Arguments.version(version)));
  }

  @Override
  public CompletableFuture<Optional<byte[]>> getAsync(String key) {
    return context
        .completions()
        .start(() -> startGet(key).map(found -> found.map(VersionedValue::bytes)));
  }

  @Override
  public int get(String key, ByteBuffer into) throws IOException {
    return startGet(key, into).finish();
  }

  @Override
  public CompletableFuture<Integer> getAsync(String key, ByteBuffer into) {
    return context.completions().start(() -> startGet(key, into));
  }

  @Override
  public Optional<VersionedValue> getVersioned(String key) throws IOException {
    return startGet(key).finish();
  }

  @Override
  public CompletableFuture<Optional<VersionedValue>> getVersionedAsync(String key) {
    return context.completions().start(() -> startGet(key));
  }

  @Override
  public List<TableEntry> scan(String fromKey, int limit) throws IOException {
    return new TableScan(context, path, fromKey, limit).finish();
  }

  @Override
  public CompletableFuture<List<TableEntry>> scanAsync(String fromKey, int limit) {
    return context.completions().start(() -> new TableScan(context, path, fromKey, limit));
  }

  @Override
  public boolean remove(String key) throws IOException {
    return startRemove(key).finish();
  }

  @Override
  public CompletableFuture<Boolean> removeAsync(String key) {
    return context.completions().start(() -> startRemove(key));
  }

  @Override
  public NodeOutputStream write(String key, CreateOptions options) throws IOException {
    return streams.create(path.child(key), NodeType.KEY_VALUE, options);
  }

  @Override
  public CompletableFuture<NodeOutputStream> writeAsync(String key, CreateOptions options) {
    return context.completions().run(() -> write(key, options));
  }

  @Override
  public NodeReader read(String key) throws IOException {
    return streams.read(path.child(key)).finish();
  }

  @Override
  public CompletableFuture<NodeReader> readAsync(String key) {
    return context.completions().start(() -> streams.read(path.child(key)));
  }

  private Pending<Long> startPut(
      String key, ByteBuffer value, CreateOptions options, long ifVersion) throws IOException {
    return Committing.start(
        context,
        Committing.Step.create(path.child(key), NodeType.KEY_VALUE, options, ifVersion, value));
  }

  private Pending<Optional<VersionedValue>> startGet(String key) throws IOException {
    return new Getting(context, path.child(key), null)
        .map(found -> found.map(VersionedValue.class::cast));
  }

  private Pending<Integer> startGet(String key, ByteBuffer into) throws IOException {
    return new Getting(context, path.child(key), Arguments.writable(into))
        .map(found -> found.isPresent() ? found.get().length() : -1);
  }

  private Pending<Boolean> startRemove(String key) throws IOException {
    Pending<Long> removal =
        Committing.start(context, Committing.Step.of(new Change.RemoveKey(path.child(key))));
    return removal.map(version -> version != Versions.ABSENT);
  }

  @Override
  public String toString() {
    return "Table " + path.quoted();
  }
}
