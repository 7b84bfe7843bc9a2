package io.mayfly.benchmarks.probe;

import io.mayfly.Mayfly;
import io.mayfly.benchmarks.report.Results;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import redis.clients.jedis.Jedis;

/** Gets from Mayfly and from Redis. */
public final class GetProbe {
  private GetProbe() {}

  /**
   * Takes the address, transport, Redis's port, keys, a value's bytes, rounds, and a round's ms.
   */
  public static void main(String[] args) throws IOException {
    int keys = Integer.parseInt(args[3]);
    Contest contest = new Contest(Integer.parseInt(args[4]));
    try (Mayfly store = Mayfly.connect(args[0], Map.of("mayfly.transport", args[1]));
        Jedis redis =
            new Jedis(
                InetAddress.getLoopbackAddress().getHostAddress(), Integer.parseInt(args[2]))) {
      for (int index = 0; index < keys; index++) {
        redis.set(Contest.key(index).getBytes(StandardCharsets.UTF_8), contest.value(index));
      }
      contest.run(
          contest.load(store, keys),
          new Contest.Side(keys, key -> redis.get(key.getBytes(StandardCharsets.UTF_8))),
          Integer.parseInt(args[5]),
          Integer.parseInt(args[6]));
      String name = nameOf(redis);
      Results.print(contest.percentile(50, name), contest.percentile(99, name));
    }
  }

  /** Such as {@code Redis 7.0.15}. */
  public static String nameOf(Jedis redis) {
    return "Redis " + redis.info("server").replaceFirst("(?s).*?redis_version:(\\S+).*", "$1");
  }
}
