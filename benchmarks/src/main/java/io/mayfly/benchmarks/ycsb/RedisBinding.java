package io.mayfly.benchmarks.ycsb;

import io.mayfly.ycsb.internal.Records;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Vector;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;
import site.ycsb.ByteIterator;
import site.ycsb.DB;
import site.ycsb.Status;

/**
 * Redis in its best form: one value for each record, encoded as Mayfly's is, and one round trip for
 * each call. All records must have the same fields and lengths, so that a field is updated with one
 * SETRANGE. For one thread.
 */
@SuppressWarnings("NonApiType") // YCSB's signatures
final class RedisBinding extends DB {
  private static final byte[] INDEX = utf8("index");
  private static final String SCAN =
      """
      local keys = redis.call('ZRANGEBYLEX', KEYS[1], ARGV[1], '+', 'LIMIT', 0, ARGV[2])
      return #keys > 0 and redis.call('MGET', unpack(keys)) or keys
      """;

  private final Jedis redis;
  private final boolean indexed;
  private final byte[] scanScript;
  private final Map<String, Integer> offsets = new HashMap<>();
  private int recordBytes;

  /** The keys' order is kept only if {@code indexed}, since only scans need it. */
  RedisBinding(Jedis redis, boolean indexed) {
    this.redis = redis;
    this.indexed = indexed;
    scanScript = redis.scriptLoad(utf8(SCAN));
  }

  @Override
  public Status read(
      String table, String key, @Nullable Set<String> fields, Map<String, ByteIterator> result) {
    byte[] record = redis.get(utf8(key));
    if (record == null) {
      return Status.NOT_FOUND;
    }
    decode(key, record, fields, result);
    return Status.OK;
  }

  @Override
  public Status scan(
      String table,
      String fromKey,
      int limit,
      @Nullable Set<String> fields,
      Vector<HashMap<String, ByteIterator>> result) {
    for (Object record :
        (List<?>)
            redis.evalsha(
                scanScript, 1, INDEX, utf8("[" + fromKey), utf8(Integer.toString(limit)))) {
      HashMap<String, ByteIterator> decoded = new HashMap<>();
      decode(fromKey, (byte[]) record, fields, decoded);
      result.add(decoded);
    }
    return Status.OK;
  }

  @Override
  public Status update(String table, String key, Map<String, ByteIterator> values) {
    if (values.size() != 1) {
      return Status.NOT_IMPLEMENTED;
    }
    Map.Entry<String, ByteIterator> field = values.entrySet().iterator().next();
    int offset = Objects.requireNonNull(offsets.get(field.getKey()));
    return redis.setrange(utf8(key), offset, field.getValue().toArray()) == recordBytes
        ? Status.OK
        : Status.UNEXPECTED_STATE;
  }

  @Override
  public Status insert(String table, String key, Map<String, ByteIterator> values) {
    byte[] record = encode(key, values);
    if (indexed) {
      try (Pipeline both = redis.pipelined()) {
        both.set(utf8(key), record);
        both.zadd(INDEX, 0, utf8(key));
      }
    } else {
      redis.set(utf8(key), record);
    }
    return Status.OK;
  }

  /** None of the workloads deletes. */
  @Override
  public Status delete(String table, String key) {
    return Status.NOT_IMPLEMENTED;
  }

  /** The first record shows where the fields lie in all of them. */
  private byte[] encode(String key, Map<String, ByteIterator> values) {
    try {
      byte[] record = Records.encode(Records.drain(values));
      if (offsets.isEmpty()) {
        recordBytes = record.length;
        Records.visit(key, record, (name, offset, length) -> offsets.put(name, offset));
      }
      return record;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void decode(
      String key, byte[] record, @Nullable Set<String> fields, Map<String, ByteIterator> into) {
    try {
      Records.decode(key, record, fields, into);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
