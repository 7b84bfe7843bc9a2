package io.mayfly.core.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Body;
import io.mayfly.core.internal.message.Change;
import io.mayfly.core.internal.message.Inline;
import io.mayfly.core.internal.message.Mutation;
import io.mayfly.core.internal.message.NodeSpec;
import io.mayfly.core.internal.message.Written;
import io.mayfly.error.MayflyException;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.model.NodeType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WireTest {
  private static Mutation sample() throws Exception {
    NodePath path = NodePath.parse("/é/数");
    Attributes attributes = Attributes.of(Map.of("k", "v", Attributes.STORAGE_CLASS, "flash"));
    NodeSpec spec =
        new NodeSpec(NodeType.FILE, NodeSpec.IfExists.REPLACE, true, true, 5, 6, attributes);
    Body body = new Body(Inline.of(new byte[] {1, 2}), 3, List.of(new Written(4, 5, 6, 7, true)));
    return new Mutation.Commit(
        List.of(
            new Change.Create(path, 1, spec, body),
            new Change.Remove(path, 2, true),
            new Change.RemoveKey(path),
            new Change.Move(path, 3, NodePath.ROOT, true),
            new Change.SetAttributes(path, 4, attributes, List.of("a", "b")),
            new Change.Truncate(path, 5, 6),
            new Change.Check(path, 7),
            new Change.Publish(8, body, true)));
  }

  private static byte[] encode(Message message) {
    return new WireWriter().put(message).toByteArray();
  }

  @Test
  void aMessageReadsBackAsItWasWritten() throws Exception {
    WireReader in = new WireReader(encode(sample()));
    assertThat(Mutation.read(in)).usingRecursiveComparison().isEqualTo(sample());
    assertThat(in.remaining()).isZero();
  }

  @Test
  void everyTruncationIsRefused() throws Exception {
    byte[] whole = encode(sample());
    for (int length = 0; length < whole.length; length++) {
      WireReader in = new WireReader(Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> Mutation.read(in)).isInstanceOf(ProtocolViolationException.class);
    }
  }

  @Test
  void damageGivesAMessageOrATypedError() throws Exception {
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 20_000; round++) {
      byte[] bytes = encode(sample());
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      try {
        Mutation.read(new WireReader(bytes));
      } catch (MayflyException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 19_999);
  }

  @ParameterizedTest
  @EnumSource(ErrorCode.class)
  void everyFailureKeepsItsTypeAcrossTheWire(ErrorCode code) {
    assertThat(ErrorCode.of(ErrorCode.ofStatus(code.status()).exception("why", null)))
        .isEqualTo(code);
    assertThat(code.status()).isNotEqualTo(Frame.OK);
  }
}
