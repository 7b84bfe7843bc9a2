package io.mayfly.ycsb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import site.ycsb.Status;

/** No update loses a field that it did not name. */
class UpdatesTest extends WithStore {
  private static final int THREADS = 4;
  private static final int ROUNDS = 150;

  @ParameterizedTest
  @CsvSource({"shm,100", "tcp,100", "shm,25000", "tcp,25000"})
  void racingUpdatesOfDifferentFieldsAllLast(String transport, int length) throws Exception {
    String padding = "x".repeat(length);
    MayflyClient observer = binding();
    observer.insert(TABLE, "k", fields());
    race(
        THREADS,
        thread -> {
          // Different timeouts give each thread a client of its own, as separate processes have.
          MayflyClient db =
              binding("mayfly.transport=" + transport, "mayfly.timeout=" + (60 + thread) + "s");
          for (int round = 1; round <= ROUNDS; round++) {
            assertThat(db.update(TABLE, "k", fields("field" + thread, round + padding)))
                .isEqualTo(Status.OK);
            assertThat(read(db, "k").get("field" + thread)).isEqualTo(round + padding);
          }
        });
    assertThat(read(observer, "k").values()).hasSize(THREADS).containsOnly(ROUNDS + padding);
  }

  @Test
  void anUpdateOfEveryFieldDoesNotRead() throws Exception {
    MayflyClient db = binding("fieldcount=2", "fieldnameprefix=f");
    client.table("/usertable").put("k", new byte[] {1});
    assertThat(db.update(TABLE, "k", fields("f0", "a")))
        .as("one that reads")
        .isEqualTo(Status.UNEXPECTED_STATE);
    assertThat(db.update(TABLE, "k", fields("f0", "a", "f1", "b"))).isEqualTo(Status.OK);
    assertThat(read(db, "k")).isEqualTo(Map.of("f0", "a", "f1", "b"));
  }

  @Test
  void aRecordIsNeverMissingWhileEveryFieldIsUpdated() throws Exception {
    binding("fieldcount=1").insert(TABLE, "k", fields("field0", "v"));
    race(
        THREADS,
        thread -> {
          MayflyClient db = binding("fieldcount=1");
          for (int round = 0; round < ROUNDS; round++) {
            assertThat(db.update(TABLE, "k", fields("field0", "v"))).isEqualTo(Status.OK);
            assertThat(read(db, "k")).isEqualTo(Map.of("field0", "v"));
          }
        });
  }

  @Test
  void aRunWithFewerFieldsThanWereLoadedKeepsTheRest() throws Exception {
    binding("fieldcount=2").insert(TABLE, "k", fields("field0", "a", "field1", "b"));
    MayflyClient narrow = binding("fieldcount=1");
    assertThat(narrow.update(TABLE, "k", fields("field0", "c"))).isEqualTo(Status.OK);
    assertThat(read(narrow, "k")).isEqualTo(Map.of("field0", "c", "field1", "b"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFieldThatAnotherRunAddsLaterIsKept(boolean byInsert) throws Exception {
    MayflyClient narrow = binding("fieldcount=1");
    narrow.insert(TABLE, "k", fields("field0", "a"));
    MayflyClient wide = binding("fieldcount=2");
    assertThat(
            byInsert
                ? wide.insert(TABLE, "k", fields("field1", "b"))
                : wide.update(TABLE, "k", fields("field1", "b")))
        .isEqualTo(Status.OK);
    assertThat(narrow.update(TABLE, "k", fields("field0", "c"))).isEqualTo(Status.OK);
    assertThat(read(narrow, "k")).isEqualTo(Map.of("field0", "c", "field1", "b"));
  }
}
