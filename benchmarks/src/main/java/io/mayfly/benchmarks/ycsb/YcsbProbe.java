package io.mayfly.benchmarks.ycsb;

import io.mayfly.benchmarks.probe.GetProbe;
import io.mayfly.benchmarks.report.Measurement;
import io.mayfly.benchmarks.report.Results;
import io.mayfly.ycsb.MayflyClient;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.Function;
import org.apache.htrace.core.HTraceConfiguration;
import org.apache.htrace.core.Tracer;
import redis.clients.jedis.Jedis;
import site.ycsb.Client;
import site.ycsb.DBException;
import site.ycsb.WorkloadException;
import site.ycsb.measurements.Measurements;
import site.ycsb.workloads.CoreWorkload;

/** One thread of YCSB, on Mayfly and on Redis in turns. */
public final class YcsbProbe {
  /**
   * About the most that a workload's inserts add to a store. Its rounds end early to keep to it.
   */
  public static final long MAX_GROWTH_BYTES = 128 << 20;

  /** YCSB's usual number. */
  public static final int FIELDS = 10;

  private static final int WARM_UP_ROUNDS = 3;

  private final List<Contender.Round> ours = new ArrayList<>();
  private final List<Contender.Round> theirs = new ArrayList<>();

  private YcsbProbe() {}

  /**
   * Takes the address, transport, Redis's port, the workload's file, records, a record's bytes,
   * rounds, and a round's ms.
   */
  public static void main(String[] args) throws IOException, DBException, WorkloadException {
    int recordBytes = Integer.parseInt(args[5]);
    int rounds = Integer.parseInt(args[6]);
    Properties properties = new Properties();
    try (InputStream file = Files.newInputStream(Path.of(args[3]))) {
      properties.load(file);
    }
    properties.setProperty("mayfly.server", args[0]);
    properties.setProperty("mayfly.transport", args[1]);
    properties.setProperty(Client.RECORD_COUNT_PROPERTY, args[4]);
    properties.setProperty(CoreWorkload.FIELD_COUNT_PROPERTY, Integer.toString(FIELDS));
    properties.setProperty(
        CoreWorkload.FIELD_LENGTH_PROPERTY, Integer.toString(recordBytes / FIELDS));
    Measurements.setProperties(properties);
    double roundInserts = (double) MAX_GROWTH_BYTES / recordBytes / (WARM_UP_ROUNDS + rounds);
    int maxOperations =
        (int) Math.ceil(roundInserts / share(properties, CoreWorkload.INSERT_PROPORTION_PROPERTY));

    MayflyClient mayfly = new MayflyClient();
    mayfly.setProperties(properties);
    mayfly.init();
    try (Tracer tracer = new Tracer.Builder("YCSB").conf(HTraceConfiguration.EMPTY).build();
        Jedis redis =
            new Jedis(
                InetAddress.getLoopbackAddress().getHostAddress(), Integer.parseInt(args[2]))) {
      boolean scans = share(properties, CoreWorkload.SCAN_PROPORTION_PROPERTY) > 0;
      YcsbProbe probe = new YcsbProbe();
      probe.run(
          new Contender(mayfly, properties, tracer),
          new Contender(new RedisBinding(redis, scans), properties, tracer),
          rounds,
          maxOperations,
          Integer.parseInt(args[7]));
      String name = GetProbe.nameOf(redis);
      Results.print(
          probe.compare("throughput", "ops/s", name, Contender.Round::operationsPerSecond),
          probe.compare(
              "p50", "us", name, round -> round.callNanos().getValueAtPercentile(50) / 1e3),
          probe.compare(
              "p99", "us", name, round -> round.callNanos().getValueAtPercentile(99) / 1e3));
    } finally {
      mayfly.cleanup();
    }
  }

  private void run(Contender mayfly, Contender redis, int rounds, int maxOperations, int roundMs) {
    for (int round = -WARM_UP_ROUNDS; round < rounds; round++) {
      Contender.Round ourRound = mayfly.round(maxOperations, roundMs);
      Contender.Round theirRound = redis.round(maxOperations, roundMs);
      if (round >= 0) {
        ours.add(ourRound);
        theirs.add(theirRound);
      }
    }
  }

  private Measurement compare(
      String name, String unit, String theirName, Function<Contender.Round, Double> figure) {
    return new Measurement(name, unit, ours.stream().map(figure).toList())
        .beside(theirName, theirs.stream().map(figure).toList());
  }

  private static double share(Properties workload, String operation) {
    return Double.parseDouble(workload.getProperty(operation, "0"));
  }
}
