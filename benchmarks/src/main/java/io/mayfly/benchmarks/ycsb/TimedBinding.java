package io.mayfly.benchmarks.ycsb;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.Vector;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import site.ycsb.ByteIterator;
import site.ycsb.DB;
import site.ycsb.Status;

/**
 * Times a binding's calls, which YCSB itself does only in whole microseconds, and not by round. It
 * leaves starting and stopping the binding to its owner, so that one connection serves every round.
 * For one thread.
 */
@SuppressWarnings("NonApiType") // YCSB's signatures
final class TimedBinding extends DB {
  private final DB binding;
  private final Histogram nanos = new Histogram(3);

  TimedBinding(DB binding) {
    this.binding = binding;
  }

  /** The times of all calls so far, whatever their kind. */
  Histogram nanos() {
    return nanos;
  }

  @Override
  public Status read(
      String table, String key, @Nullable Set<String> fields, Map<String, ByteIterator> result) {
    long startNs = System.nanoTime();
    Status status = binding.read(table, key, fields, result);
    return end(
        "read", startNs, status.isOk() && result.isEmpty() ? Status.UNEXPECTED_STATE : status);
  }

  /** A workload scans from a key that exists, so something must be found. */
  @Override
  public Status scan(
      String table,
      String fromKey,
      int limit,
      @Nullable Set<String> fields,
      Vector<HashMap<String, ByteIterator>> result) {
    long startNs = System.nanoTime();
    Status status = binding.scan(table, fromKey, limit, fields, result);
    return end(
        "scan", startNs, status.isOk() && result.isEmpty() ? Status.UNEXPECTED_STATE : status);
  }

  @Override
  public Status update(String table, String key, Map<String, ByteIterator> values) {
    return end("update", System.nanoTime(), binding.update(table, key, values));
  }

  @Override
  public Status insert(String table, String key, Map<String, ByteIterator> values) {
    return end("insert", System.nanoTime(), binding.insert(table, key, values));
  }

  @Override
  public Status delete(String table, String key) {
    return end("delete", System.nanoTime(), binding.delete(table, key));
  }

  /** YCSB would count a failed call in its throughput. An exception ends the run instead. */
  private Status end(String call, long startNs, Status status) {
    nanos.recordValue(System.nanoTime() - startNs);
    if (!status.isOk()) {
      throw new IllegalStateException(
          binding.getClass().getSimpleName() + "'s " + call + " gave " + status.getName());
    }
    return status;
  }
}
