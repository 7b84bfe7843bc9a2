package io.mayfly.ycsb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.mayfly.CreateOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.Vector;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import site.ycsb.ByteArrayByteIterator;
import site.ycsb.ByteIterator;
import site.ycsb.Status;
import site.ycsb.StringByteIterator;

/** What each of YCSB's calls does, alone. */
class CallsTest extends WithStore {
  @Test
  void aRecordIsReadWholeOrInPartUntilItIsDeleted() throws Exception {
    MayflyClient db = binding();
    assertThat(db.insert(TABLE, "k", fields("old", "0"))).isEqualTo(Status.OK);
    assertThat(db.insert(TABLE, "k", fields("a", "1", "b", "2"))).isEqualTo(Status.OK);
    assertThat(db.update(TABLE, "k", fields("b", "longer", "c", ""))).isEqualTo(Status.OK);
    assertThat(read(db, "k")).isEqualTo(Map.of("a", "1", "b", "longer", "c", ""));
    Map<String, ByteIterator> some = new HashMap<>();
    assertThat(db.read(TABLE, "k", Set.of("a", "none"), some)).isEqualTo(Status.OK);
    assertThat(StringByteIterator.getStringMap(some)).isEqualTo(Map.of("a", "1"));
    assertThat(db.delete(TABLE, "k")).isEqualTo(Status.OK);
    assertThat(db.read(TABLE, "k", null, new HashMap<>())).isEqualTo(Status.NOT_FOUND);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 100_000})
  void aMissingKeyIsNotFoundAndStaysMissing(int length) throws Exception {
    MayflyClient db = binding("fieldcount=2");
    String value = "v".repeat(length);
    assertThat(db.update(TABLE, "k", fields("field0", value))).isEqualTo(Status.NOT_FOUND);
    assertThat(db.update(TABLE, "k", fields("field0", value, "field1", value)))
        .isEqualTo(Status.NOT_FOUND);
    assertThat(db.delete(TABLE, "k")).isEqualTo(Status.NOT_FOUND);
    assertThat(client.stat("/usertable").childCount()).isZero();
    await().until(() -> usedBytes() == 0);
  }

  @Test
  void anyNameAndBytesComeBack() throws Exception {
    MayflyClient db = binding();
    byte[] bytes = new byte[70_000];
    new Random(1).nextBytes(bytes);
    assertThat(db.insert(TABLE, "k", Map.of("é/数\0", new ByteArrayByteIterator(bytes))))
        .isEqualTo(Status.OK);
    Map<String, ByteIterator> result = new HashMap<>();
    db.read(TABLE, "k", null, result);
    assertThat(result.get("é/数\0").toArray()).isEqualTo(bytes);
  }

  @Test
  void scansKeepTheOrderOfAnyKeys() throws Exception {
    MayflyClient db = binding("fieldcount=2");
    List<String> keys =
        List.of(
            "-", ".", "..", "./", ".0", ".1", "/", "//", "0", "Aa", "BB", "a", "a.b", "a/", "a/b",
            "a0", "é 数");
    for (int i = keys.size() - 1; i >= 0; i--) {
      db.insert(TABLE, keys.get(i), fields());
      assertThat(db.update(TABLE, keys.get(i), fields("field0", "" + i, "field1", "x")))
          .isEqualTo(Status.OK);
    }
    for (int from = 0; from < keys.size(); from++) {
      assertThat(scan(db, keys.get(from), 3))
          .isEqualTo(
              IntStream.range(from, Math.min(from + 3, keys.size()))
                  .mapToObj(i -> Map.of("field0", "" + i))
                  .toList());
    }
    assertThat(scan(db, "", 100)).hasSize(keys.size());
    assertThat(scan(db, "1", 1)).containsExactly(Map.of("field0", "" + keys.indexOf("Aa")));
    assertThat(scan(db, "数", 1)).isEmpty();
  }

  @Test
  void whatCanNeverWorkIsABadRequest() throws Exception {
    MayflyClient db = binding("fieldcount=1");
    for (String key : List.of("", "k".repeat(1025), "\ud800")) {
      assertThat(
              List.of(
                  db.insert(TABLE, key, fields()),
                  db.read(TABLE, key, null, new HashMap<>()),
                  db.update(TABLE, key, fields()),
                  db.update(TABLE, key, fields("field0", "")),
                  db.delete(TABLE, key)))
          .containsOnly(Status.BAD_REQUEST);
    }
    assertThat(db.insert(TABLE, "k", fields("\ud800", ""))).isEqualTo(Status.BAD_REQUEST);
    assertThat(db.scan(TABLE, "k", -1, null, new Vector<>())).isEqualTo(Status.BAD_REQUEST);
    client.createTable("/unordered", CreateOptions.defaults().nonEnumerable());
    assertThat(db.insert("unordered", "k", fields())).isEqualTo(Status.OK);
    assertThat(db.scan("unordered", "", 1, null, new Vector<>())).isEqualTo(Status.BAD_REQUEST);
  }

  @Test
  void anotherProgramsValueIsLeftAlone() throws Exception {
    client.createTable("/usertable").put("k", new byte[] {1});
    MayflyClient db = binding("fieldcount=1");
    assertThat(db.read(TABLE, "k", null, new HashMap<>())).isEqualTo(Status.UNEXPECTED_STATE);
    assertThat(db.update(TABLE, "k", fields("field0", ""))).isEqualTo(Status.UNEXPECTED_STATE);
    assertThat(client.table("/usertable").get("k")).hasValue(new byte[] {1});
  }

  private static List<Map<String, String>> scan(MayflyClient db, String from, int limit) {
    Vector<HashMap<String, ByteIterator>> result = new Vector<>();
    assertThat(db.scan(TABLE, from, limit, Set.of("field0"), result)).isEqualTo(Status.OK);
    return result.stream().map(StringByteIterator::getStringMap).toList();
  }
}
