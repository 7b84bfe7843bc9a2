package io.mayfly.ycsb;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.Mayfly;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.dram.DramDatanode;
import io.mayfly.model.StorageClassStatus;
import io.mayfly.namenode.Namenode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import site.ycsb.ByteIterator;
import site.ycsb.DBException;
import site.ycsb.Status;
import site.ycsb.StringByteIterator;

/** Gives each test a store in this process, and bindings to it. */
abstract class WithStore {
  static final String TABLE = "usertable";

  interface Job {
    void run(int thread) throws Exception;
  }

  @TempDir Path folder;
  Namenode namenode;
  Mayfly client;
  private Datanode datanode;
  private final Queue<MayflyClient> bindings = new ConcurrentLinkedQueue<>();

  @BeforeEach
  void startStore() throws IOException {
    Settings settings = Settings.DEFAULTS.with("mayfly.shm.dir", folder.toString(), "the test");
    namenode = Namenode.start(settings, 0);
    datanode =
        DramDatanode.start(settings.with("mayfly.server", address(), "the test"), 16 << 20, folder);
    client = Mayfly.connect(address());
  }

  @AfterEach
  void stopStore() throws IOException {
    bindings.forEach(MayflyClient::cleanup);
    client.close();
    datanode.close();
    namenode.close();
  }

  String address() {
    return namenode.address().uri();
  }

  long usedBytes() throws IOException {
    return client.status().classes().stream().mapToLong(StorageClassStatus::usedBytes).sum();
  }

  /** A started binding, with properties written as {@code key=value}. */
  MayflyClient binding(String... assignments) throws DBException {
    Properties properties = new Properties();
    properties.setProperty("mayfly.server", address());
    for (String assignment : assignments) {
      String[] parts = assignment.split("=", 2);
      properties.setProperty(parts[0], parts[1]);
    }
    MayflyClient binding = new MayflyClient();
    binding.setProperties(properties);
    binding.init();
    bindings.add(binding);
    return binding;
  }

  /** Fields from names and values in turn. */
  static Map<String, ByteIterator> fields(String... namesAndValues) {
    Map<String, ByteIterator> fields = new HashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      fields.put(namesAndValues[i], new StringByteIterator(namesAndValues[i + 1]));
    }
    return fields;
  }

  static Map<String, String> read(MayflyClient binding, String key) {
    Map<String, ByteIterator> result = new HashMap<>();
    assertThat(binding.read(TABLE, key, null, result)).isEqualTo(Status.OK);
    return StringByteIterator.getStringMap(result);
  }

  /** Starts a job on several threads at once, and waits for all of them. */
  static void race(int threads, Job job) throws Exception {
    CyclicBarrier start = new CyclicBarrier(threads);
    List<Callable<Void>> racers = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int thread = i;
      racers.add(
          () -> {
            start.await();
            job.run(thread);
            return null;
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      for (Future<Void> racer : pool.invokeAll(racers)) {
        racer.get();
      }
    } finally {
      pool.shutdownNow();
    }
  }
}
