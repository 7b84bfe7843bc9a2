package io.mayfly.benchmarks.ycsb;

import java.util.Properties;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.apache.htrace.core.Tracer;
import site.ycsb.Client;
import site.ycsb.ClientThread;
import site.ycsb.DB;
import site.ycsb.DBWrapper;
import site.ycsb.WorkloadException;
import site.ycsb.workloads.CoreWorkload;

/** One store under YCSB's own workload, client loop and bookkeeping. For one thread. */
final class Contender {
  record Round(double operationsPerSecond, Histogram callNanos) {}

  /** Unlike YCSB's own time limit, this one can be set again. */
  private static final class TimedWorkload extends CoreWorkload {
    private long startNs;
    private long limitNs;

    @Override
    public boolean isStopRequested() {
      return System.nanoTime() - startNs > limitNs;
    }
  }

  private final DB binding;
  private final Properties properties;
  private final Tracer tracer;
  private final TimedWorkload workload = new TimedWorkload();

  /** Loads the records. */
  Contender(DB binding, Properties properties, Tracer tracer) throws WorkloadException {
    this.binding = binding;
    this.properties = properties;
    this.tracer = tracer;
    workload.init(properties);
    run(
        false,
        Integer.parseInt(properties.getProperty(Client.RECORD_COUNT_PROPERTY)),
        Long.MAX_VALUE);
  }

  /** Runs the workload until it has done so many operations, or the time is up. */
  Round round(int maxOperations, int roundMs) {
    return run(true, maxOperations, TimeUnit.MILLISECONDS.toNanos(roundMs));
  }

  private Round run(boolean loaded, int maxOperations, long limitNs) {
    TimedBinding timed = new TimedBinding(binding);
    ClientThread client =
        new ClientThread(
            new DBWrapper(timed, tracer),
            loaded,
            workload,
            properties,
            maxOperations,
            -1,
            new CountDownLatch(1));
    workload.limitNs = limitNs;
    workload.startNs = System.nanoTime();
    client.run();
    return new Round(
        client.getOpsDone() * 1e9 / (System.nanoTime() - workload.startNs), timed.nanos());
  }
}
