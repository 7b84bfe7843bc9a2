package io.mayfly.system.counts;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.random;
import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.Mayfly;
import io.mayfly.Table;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Child;
import io.mayfly.testing.Waiting;
import io.mayfly.testing.WithStore;
import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a call over RDMA costs, counted at the namenode and by the device. */
@Tag("fabric")
class RoundTripsFabricTest extends WithStore {
  /** A client renews its lease each second, and one renewal may straddle each end of a count. */
  private static final int STRADDLING_MESSAGES = 4;

  private CountingNamenode namenode;
  private Mayfly client;

  private record Cost(Map<Op, Long> calls, long renewals, long messages, long packets) {
    void assertMessagesWereOnlyItsCalls() {
      long all = renewals + calls.values().stream().mapToLong(Long::longValue).sum();
      assertThat(messages).isBetween(2 * all - STRADDLING_MESSAGES, 2 * all + STRADDLING_MESSAGES);
    }
  }

  @BeforeEach
  void startNamenode() throws IOException {
    namenode = store.own(new CountingNamenode(store.settings()));
    // The datanodes' heartbeats stay off the device.
    store.set("mayfly.server", namenode.address().uri()).set("mayfly.transport", "tcp");
    client = store.connect(TransportKind.RDMA);
  }

  @Test
  void aSmallGetOrPutIsOneCall() throws Exception {
    Table table = client.createTable("/t");
    byte[] value = random(1, KIB);
    Cost puts = count("200 puts of 1 KiB", 200, i -> table.put("key" + i, value));
    assertThat(puts.calls()).isEqualTo(Map.of(Op.MUTATE, 200L));
    puts.assertMessagesWereOnlyItsCalls();
    Cost gets =
        count(
            "200 gets of 1 KiB", 200, i -> assertBytes(table.get("key" + i).orElseThrow(), value));
    assertThat(gets.calls()).isEqualTo(Map.of(Op.GET, 200L));
    gets.assertMessagesWereOnlyItsCalls();
  }

  @ParameterizedTest
  @EnumSource(names = {"DRAM", "NVME_TARGET"})
  void aLargeReadIsOneLookupAndWorksWhileTheDatanodeIsStopped(Backend backend) throws Exception {
    Child datanode = store.spawnDatanode(backend, 8 * MIB);
    byte[] bytes = random(1, 8 * MIB);
    client.writeFile("/f", bytes);
    datanode.pause();
    Cost read =
        count("a read of 8 MiB from " + backend, 1, i -> assertContent(client, "/f", bytes));
    assertThat(read.calls()).isEqualTo(Map.of(Op.LOOKUP, 1L));
    assertThat(read.packets())
        .as("packets of at most 4 KiB")
        .isGreaterThanOrEqualTo(bytes.length / (4 * KIB));
    if (backend == Backend.DRAM) {
      read.assertMessagesWereOnlyItsCalls();
    }
  }

  private Cost count(String what, int times, Waiting.Part work) throws Exception {
    namenode.takeCounts();
    long messages = Fabric.counter("rdma_recvs");
    long packets = Fabric.counter("sent_pkts");
    for (int i = 0; i < times; i++) {
      work.run(i);
    }
    messages = Fabric.counter("rdma_recvs") - messages;
    packets = Fabric.counter("sent_pkts") - packets;
    Map<Op, Long> calls = namenode.takeCounts();
    long renewals = Objects.requireNonNullElse(calls.remove(Op.RENEW), 0L);
    Cost cost = new Cost(calls, renewals, messages, packets);
    System.out.println("counted " + what + ": " + cost);
    return cost;
  }
}
