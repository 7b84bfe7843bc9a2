package io.mayfly.ycsb.internal;

import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import io.mayfly.Table;
import io.mayfly.TableEntry;
import io.mayfly.VersionedValue;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.ConflictException;
import io.mayfly.error.NotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import site.ycsb.ByteIterator;

/** YCSB's calls on one Table, which holds one value for each record. Thread-safe. */
public final class RecordTable {
  /** An update loses a round only to one that succeeds, so only a starved one takes this long. */
  private static final Duration MAX_MERGE_TIME = Duration.ofSeconds(30);

  private final Mayfly client;
  private final Table table;
  private final boolean ordered;
  private final FieldPromise promise;

  /** Makes the Table, unless it is there. */
  RecordTable(Mayfly client, String path, Schema schema) throws IOException {
    this.client = client;
    table = client.createTable(path, CreateOptions.defaults().keepExisting());
    NodeStatus status = client.stat(path);
    ordered = status.isEnumerable();
    promise = new FieldPromise(client, status, schema);
  }

  /** Returns whether there is such a record. Null stands for all its fields. */
  public boolean read(String key, @Nullable Set<String> fields, Map<String, ByteIterator> into)
      throws IOException {
    Optional<byte[]> record = table.get(nameOf(key));
    if (record.isPresent()) {
      Records.decode(key, record.get(), fields, into);
    }
    return record.isPresent();
  }

  @SuppressWarnings("NonApiType") // what YCSB collects
  public void scan(
      String fromKey,
      int limit,
      @Nullable Set<String> fields,
      List<HashMap<String, ByteIterator>> into)
      throws IOException {
    if (!ordered) {
      throw new BadRequestException(
          table + " is non-enumerable, so it has no order to scan in; let YCSB make the Table");
    }
    for (TableEntry entry : table.scan(escape(fromKey), limit)) {
      HashMap<String, ByteIterator> record = new HashMap<>();
      Records.decode(entry.key(), entry.bytes(), fields, record);
      into.add(record);
    }
  }

  /** Replaces any record with this key. */
  public void insert(String key, SortedMap<String, ByteBuffer> fields) throws IOException {
    String name = nameOf(key);
    promise.allow(fields.keySet());
    table.put(name, Records.encode(fields));
  }

  /** Sets these fields and keeps the others. Returns whether there is such a record. */
  public boolean update(String key, SortedMap<String, ByteBuffer> fields) throws IOException {
    String name = nameOf(key);
    promise.allow(fields.keySet());
    FieldPromise.Terms terms = promise.terms();
    if (terms != null && terms.fields().equals(fields.keySet())) {
      try {
        return replace(name, Records.encode(fields), terms.tableVersion());
      } catch (ConflictException tableChanged) {
        promise.refresh();
      }
    }
    return merge(name, fields);
  }

  /** Returns whether there was such a record. */
  public boolean delete(String key) throws IOException {
    return table.remove(nameOf(key));
  }

  /** One commit. Its removal is what fails for a missing key, which a lone put would create. */
  private boolean replace(String name, byte[] record, long tableVersion) throws IOException {
    String path = table.path() + "/" + name;
    try {
      client
          .batch()
          .require(table.path(), tableVersion)
          .remove(path)
          .put(path, ByteBuffer.wrap(record), CreateOptions.defaults())
          .commit();
      return true;
    } catch (NotFoundException noSuchKey) {
      return false;
    }
  }

  private boolean merge(String name, SortedMap<String, ByteBuffer> fields) throws IOException {
    long startNs = System.nanoTime();
    while (true) {
      Optional<VersionedValue> found = table.getVersioned(name);
      if (found.isEmpty()) {
        return false;
      }
      byte[] merged = Records.merge(name, found.get().bytes(), fields);
      try {
        table.putIfVersion(name, ByteBuffer.wrap(merged), found.get().version());
        return true;
      } catch (ConflictException anotherWasFirst) {
        if (System.nanoTime() - startNs > MAX_MERGE_TIME.toNanos()) {
          throw new ConflictException(
              "an update in "
                  + table
                  + " lost to other writers for "
                  + MAX_MERGE_TIME.toSeconds()
                  + " s; use fewer threads, or more records");
        }
      }
    }
  }

  private static String nameOf(String key) throws BadRequestException {
    if (key.isEmpty()) {
      throw new BadRequestException("a key must not be empty");
    }
    return escape(key);
  }

  /**
   * A name has no slash, and is not {@code .} or {@code ..}. Nothing sorts between a dot and a
   * slash, so escaping both with a dot keeps the keys' order.
   */
  private static String escape(String key) {
    return key.replace(".", ".0").replace("/", ".1");
  }
}
