package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.random;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Batch;
import io.mayfly.CreateOptions;
import io.mayfly.NodeOutputStream;
import io.mayfly.Table;
import io.mayfly.core.internal.Limits;
import io.mayfly.error.BadPathException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.NotFoundException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Odd names, bad ones, and the stated limits. */
interface NameContract extends Fixture {
  @Test
  default void anyUtf8NameWorks() throws IOException {
    List<String> odd =
        List.of(
            "Aa",
            "BB",
            "é 数",
            "e\u0301 数",
            "100%",
            "%2F",
            "-x",
            " ",
            "a\nb",
            "a\\b",
            "...",
            "*?",
            "😀",
            "a:b#c");
    Table table = client().createTable("/t");
    client().createDirectory("/d");
    for (String name : odd) {
      table.put(name, name.getBytes(StandardCharsets.UTF_8));
      client().writeFile("/d/" + name, random(odd.indexOf(name), 5000));
    }
    for (String name : odd) {
      assertThat(table.get(name)).hasValue(name.getBytes(StandardCharsets.UTF_8));
      assertContent(client(), "/d/" + name, random(odd.indexOf(name), 5000));
    }
    assertThat(names("/t")).containsExactlyInAnyOrderElementsOf(odd).isEqualTo(names("/d"));
  }

  @Test
  default void badPathsAndKeysAreRefused() throws IOException {
    for (String bad : List.of("", "relative", "/a/../b", "/.", "/\uD800")) {
      assertThrows(BadPathException.class, () -> client().createDirectory(bad), bad);
      assertThrows(BadPathException.class, () -> client().stat(bad), bad);
    }
    Table table = client().createTable("/t");
    for (String bad : List.of("", "a/b", ".", "..", "\uDC00")) {
      assertThrows(BadPathException.class, () -> table.put(bad, new byte[1]), bad);
      assertThrows(BadPathException.class, () -> table.get(bad), bad);
    }
    assertThat(client().status().nodeCount()).isEqualTo(1);
  }

  @Test
  default void aNameInAnErrorCannotForgeALine() {
    assertThatThrownBy(() -> client().read("/a\nb\u001b[2J"))
        .isInstanceOf(NotFoundException.class)
        .hasMessageNotContainingAny("\n", "\u001b");
  }

  @Test
  default void namesPathsAndDepthWorkUpToTheirLimits() throws IOException {
    String longestName = "/" + "é".repeat(Limits.MAX_NAME_BYTES / 2);
    String longestPath = ("/" + "p".repeat(KIB - 1)).repeat(Limits.MAX_PATH_BYTES / KIB);
    String deepest = "/d".repeat(Limits.MAX_DEPTH);
    for (String most : List.of(longestName, longestPath, deepest)) {
      client().createDirectory(most);
      assertThat(client().stat(most).path()).isEqualTo(most);
    }
    for (String past : List.of(longestName + "x", longestPath + "x", deepest + "/d")) {
      assertThrows(LimitExceededException.class, () -> client().createDirectory(past));
    }
    assertThrows(LimitExceededException.class, () -> client().move("/d", longestName + "/d"));
  }

  @Test
  default void attributesAndLengthsHaveLimits() throws IOException {
    CreateOptions half = defaults().attribute("a", "x".repeat(Limits.MAX_ATTRIBUTE_BYTES / 2));
    CreateOptions otherHalf = defaults().attribute("b", "x".repeat(Limits.MAX_ATTRIBUTE_BYTES / 2));
    client().createDirectory("/d", half);
    assertThrows(
        LimitExceededException.class, () -> client().createDirectory("/d/inherits", otherHalf));
    assertThrows(
        LimitExceededException.class,
        () ->
            client()
                .createDirectory(
                    "/e", half.attribute("b", "x".repeat(Limits.MAX_ATTRIBUTE_BYTES))));
    given("/f", 1);
    assertThrows(
        LimitExceededException.class,
        () -> client().update("/f", Limits.MAX_NODE_BYTES, wrap(new byte[1])));
    assertThrows(BadRequestException.class, () -> client().update("/f", -1, wrap(new byte[1])));
    client().update("/f", Limits.MAX_NODE_BYTES - 1, wrap(new byte[1]));
    assertThrows(
        LimitExceededException.class,
        () -> {
          try (NodeOutputStream out = client().append("/f")) {
            out.write(1);
          }
        });
    assertThat(client().stat("/f").length()).isEqualTo(Limits.MAX_NODE_BYTES);
  }

  @Test
  default void aFramePastItsLimitFailsAloneAndHoldsNoSpace() throws IOException {
    Batch batch = client().batch().writeFile("/stored", wrap(new byte[10_000]), defaults());
    for (int i = 0; i < 300; i++) {
      batch.createDirectory("/" + "n".repeat(1000) + i, defaults());
    }
    assertThrows(LimitExceededException.class, batch::commit);
    assertThat(names("/")).isEmpty();
    store().awaitUsedBytes(0);
  }
}
