package io.mayfly.client.internal;

import io.mayfly.Bag;
import io.mayfly.CreateOptions;
import io.mayfly.NodeInputStream;
import io.mayfly.NodeOutputStream;
import io.mayfly.client.internal.async.Completions;
import io.mayfly.core.internal.NodePath;
import io.mayfly.model.NodeType;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/** The calls on one Bag. Thread-safe. */
final class BagHandle implements Bag {
  private final Completions completions;
  private final Streams streams;
  private final NodePath path;

  BagHandle(Completions completions, Streams streams, NodePath path) {
    this.completions = completions;
    this.streams = streams;
    this.path = path;
  }

  @Override
  public String path() {
    return path.toString();
  }

  @Override
  public NodeOutputStream createFile(String name, CreateOptions options) throws IOException {
    return streams.create(path.child(name), NodeType.FILE, options);
  }

  @Override
  public CompletableFuture<NodeOutputStream> createFileAsync(String name, CreateOptions options) {
    return completions.run(() -> createFile(name, options));
  }

  @Override
  public NodeInputStream read() throws IOException {
    return streams.readBag(path).finish();
  }

  @Override
  public CompletableFuture<NodeInputStream> readAsync() {
    return completions.start(() -> streams.readBag(path));
  }

  @Override
  public String toString() {
    return "Bag " + path.quoted();
  }
}
