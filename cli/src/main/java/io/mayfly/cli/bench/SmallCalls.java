package io.mayfly.cli.bench;

import io.mayfly.Table;
import io.mayfly.core.internal.Text;
import io.mayfly.model.TransportKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** The latency of get, put and lookup, beside a round trip on a plain socket. */
final class SmallCalls {
  private static final String REFERENCE = "loopback socket round trip";

  private final Bench bench;
  private final Table table;
  private final int valueBytes;
  private final String[] keys;
  private final String[] paths;

  private SmallCalls(Bench bench, Table table) {
    this.bench = bench;
    this.table = table;
    valueBytes = (int) bench.options().valueBytes;
    keys =
        IntStream.range(0, bench.options().keyCount())
            .mapToObj(i -> "key-" + i)
            .toArray(String[]::new);
    paths = Stream.of(keys).map(key -> table.path() + "/" + key).toArray(String[]::new);
  }

  static List<Result> measure(Bench bench, List<Work> works)
      throws IOException, InterruptedException {
    SmallCalls calls = new SmallCalls(bench, bench.store().createTable(bench.folder() + "/table"));
    Latency.Caller loader = calls.putter();
    for (int key = 0; key < calls.keys.length; key++) {
      loader.call(key);
    }
    List<Result> results = new ArrayList<>();
    // One value's worth of memory needs no place in the shared-memory folder.
    try (SocketPeer peer =
        SocketPeer.start(Path.of(System.getProperty("java.io.tmpdir")), calls.valueBytes)) {
      for (Work work : works) {
        results.addAll(calls.compare(work, peer));
      }
    }
    bench.store().removeRecursively(calls.table.path());
    return results;
  }

  private List<Result> compare(Work work, SocketPeer peer)
      throws IOException, InterruptedException {
    BenchOptions options = bench.options();
    List<List<Histogram>> times =
        Rounds.interleave(
            options.rounds,
            List.of(
                () -> Latency.measure(options, () -> caller(work)),
                () -> Latency.measure(options, () -> plainCaller(work, peer))));
    String setup =
        "%s, %d keys, %d thread%s"
            .formatted(
                Text.size(valueBytes),
                keys.length,
                options.threads,
                options.threads == 1 ? "" : "s");
    TransportKind path = bench.store().transport().kind();
    List<Result> results = new ArrayList<>();
    for (int percentile : new int[] {50, 99}) {
      results.add(
          Result.of(work + "-p" + percentile, setup, path, "us", micros(times.get(0), percentile))
              .beside(REFERENCE, micros(times.get(1), percentile)));
    }
    return results;
  }

  private static List<Double> micros(List<Histogram> rounds, int percentile) {
    return rounds.stream().map(round -> round.getValueAtPercentile(percentile) / 1e3).toList();
  }

  private Latency.Caller caller(Work work) {
    return switch (work) {
      case GET -> getter();
      case PUT -> putter();
      default -> key -> bench.store().stat(paths[key]);
    };
  }

  private Latency.Caller putter() {
    Blocks values = new Blocks(valueBytes);
    return key -> table.put(keys[key], values.numbered(key));
  }

  private Latency.Caller getter() {
    Blocks values = new Blocks(valueBytes);
    ByteBuffer into = Blocks.buffer(valueBytes);
    return new Latency.Caller() {
      @Override
      public void call(int key) throws IOException {
        table.get(keys[key], into.clear());
      }

      @Override
      public void verify(int key) throws IOException {
        values.verify(into, key, table.path());
      }
    };
  }

  private Latency.Caller plainCaller(Work work, SocketPeer peer) throws IOException {
    ByteBuffer value = Blocks.buffer(work == Work.LOOKUP ? 1 : valueBytes);
    SocketPeer.Link link = peer.connect();
    return new Latency.Caller() {
      @Override
      public void call(int key) throws IOException {
        if (work == Work.PUT) {
          link.send(value, value.capacity());
        } else {
          link.fetch(value, value.capacity());
        }
      }

      @Override
      public void close() throws IOException {
        link.close();
      }
    };
  }
}
