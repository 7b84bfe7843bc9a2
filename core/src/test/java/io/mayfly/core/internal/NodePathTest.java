package io.mayfly.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.error.BadPathException;
import io.mayfly.error.LimitExceededException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NodePathTest {
  @ParameterizedTest
  @CsvSource({
    "/,/,0",
    "//,/,0",
    "/a,/a,1",
    "//a///b/,/a/b,2",
    "/é 数/100%/-x,/é 数/100%/-x,3",
    "/.../.a/a.,/.../.a/a.,3",
    "/😀,/😀,1"
  })
  void dropsExtraSlashesAndNothingElse(String text, String normal, int depth) throws Exception {
    NodePath path = NodePath.parse(text);
    assertThat(path)
        .hasToString(normal)
        .isEqualTo(NodePath.ofUtf8(normal.getBytes(StandardCharsets.UTF_8)));
    assertThat(path.depth()).isEqualTo(depth);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a/b", "/a/./b", "/a/..", "/lone\ud800", "/\udc00lone"})
  void refusesWhatIsNoPath(String text) {
    assertThatThrownBy(() -> NodePath.parse(text)).isInstanceOf(BadPathException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "..", "a/b", "/"})
  void refusesWhatIsNoName(String name) {
    assertThatThrownBy(() -> NodePath.ROOT.child(name)).isInstanceOf(BadPathException.class);
  }

  @Test
  void thePathsOfTheWireMustAlreadyBeNormalAndUtf8() {
    for (byte[] bytes :
        List.of(
            new byte[0],
            new byte[] {'/', '/'},
            new byte[] {'/', 'a', '/'},
            new byte[] {'/', (byte) 0xC3},
            new byte[] {'/', (byte) 0xC0, (byte) 0xAF})) {
      assertThatThrownBy(() -> NodePath.ofUtf8(bytes)).isInstanceOf(BadPathException.class);
    }
  }

  @Test
  void eachLimitIsExactAndNamed() throws Exception {
    String longest = "é".repeat(Limits.MAX_NAME_BYTES / 2);
    assertThat(NodePath.ROOT.child(longest).name()).isEqualTo(longest);
    assertThatThrownBy(() -> NodePath.ROOT.child(longest + "a"))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContaining("1024");

    NodePath deepest = NodePath.parse("/a".repeat(Limits.MAX_DEPTH));
    assertThatThrownBy(() -> deepest.child("a"))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContaining("256");

    String full = ("/" + "a".repeat(1023)).repeat(8);
    assertThat(NodePath.parse(full).utf8()).hasSize(Limits.MAX_PATH_BYTES);
    assertThatThrownBy(() -> NodePath.parse(full).child("a"))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContaining("8192");
    assertThatThrownBy(() -> NodePath.parse("/" + "a".repeat(10_000_000)))
        .message()
        .hasSizeLessThan(500);
  }

  @Test
  void knowsItsParentAndAncestors() throws Exception {
    NodePath path = NodePath.parse("/a/bc/d");
    assertThat(path.parent()).hasToString("/a/bc");
    assertThat(path.parent().parent().parent()).isEqualTo(NodePath.ROOT);
    assertThat(path.isBelow(NodePath.ROOT)).isTrue();
    assertThat(path.isBelow(NodePath.parse("/a/bc"))).isTrue();
    assertThat(path.isBelow(NodePath.parse("/a/b"))).isFalse();
    assertThat(path.isBelow(path)).isFalse();
  }
}
