package io.mayfly.ycsb;

import io.mayfly.ycsb.internal.RecordTable;
import io.mayfly.ycsb.internal.Records;
import io.mayfly.ycsb.internal.SharedStore;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.Vector;
import org.jspecify.annotations.Nullable;
import site.ycsb.ByteIterator;
import site.ycsb.DB;
import site.ycsb.DBException;
import site.ycsb.Status;
import site.ycsb.workloads.CoreWorkload;

/**
 * YCSB's {@code -db} for Mayfly. Each property that starts with {@code mayfly.} is a client
 * setting. YCSB makes one of these for each of its threads, and only that thread may call it.
 */
public final class MayflyClient extends DB {
  /** A call that says whether it found its record. */
  @FunctionalInterface
  private interface Call {
    boolean on(RecordTable table) throws IOException;
  }

  private @Nullable SharedStore store;

  @Override
  public void init() throws DBException {
    Properties properties = getProperties();
    try {
      store = SharedStore.join(properties);
      store.table(
          properties.getProperty(
              CoreWorkload.TABLENAME_PROPERTY, CoreWorkload.TABLENAME_PROPERTY_DEFAULT));
    } catch (IOException e) {
      cleanup();
      throw new DBException("Mayfly cannot start: " + e.getMessage(), e);
    }
  }

  @Override
  public void cleanup() {
    if (store != null) {
      store.leave();
      store = null;
    }
  }

  @Override
  public Status read(
      String table, String key, @Nullable Set<String> fields, Map<String, ByteIterator> result) {
    return call("read", table, records -> records.read(key, fields, result));
  }

  @Override
  @SuppressWarnings("NonApiType") // YCSB's signature
  public Status scan(
      String table,
      String fromKey,
      int limit,
      @Nullable Set<String> fields,
      Vector<HashMap<String, ByteIterator>> result) {
    return call(
        "scan",
        table,
        records -> {
          records.scan(fromKey, limit, fields, result);
          return true;
        });
  }

  @Override
  public Status update(String table, String key, Map<String, ByteIterator> values) {
    return call("update", table, records -> records.update(key, Records.drain(values)));
  }

  @Override
  public Status insert(String table, String key, Map<String, ByteIterator> values) {
    return call(
        "insert",
        table,
        records -> {
          records.insert(key, Records.drain(values));
          return true;
        });
  }

  @Override
  public Status delete(String table, String key) {
    return call("delete", table, records -> records.delete(key));
  }

  private Status call(String operation, String table, Call call) {
    if (store == null) {
      throw new IllegalStateException("the binding must be between init and cleanup");
    }
    try {
      return call.on(store.table(table)) ? Status.OK : Status.NOT_FOUND;
    } catch (IOException e) {
      return store.failures().report(operation, e);
    }
  }
}
