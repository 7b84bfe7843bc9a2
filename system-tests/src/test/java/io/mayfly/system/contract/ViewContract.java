package io.mayfly.system.contract;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.contentOf;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Mayfly;
import io.mayfly.NodeReader;
import io.mayfly.NodeView;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.ClosedException;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Views of a node's bytes. */
interface ViewContract extends Fixture {
  @Test
  default void onlyDramOnThisHostIsViewedWithoutACopy() throws IOException {
    byte[] bytes = given("/f", 300_001);
    try (NodeReader in = client().read("/f")) {
      for (int position : new int[] {0, 4097, 300_000}) {
        NodeView view = in.view(position, bytes.length - position);
        assertBytes(contentOf(view), slice(bytes, position, bytes.length - position));
        assertThat(view.isZeroCopy()).isEqualTo(isMapped());
        assertThat(view.buffers())
            .allMatch(buffer -> buffer.isReadOnly() && buffer.isDirect() == isMapped());
        view.close();
        view.close();
        assertThrows(ClosedException.class, view::buffers);
      }
      assertThrows(BadRequestException.class, () -> in.view(1, bytes.length));
      assertThrows(BadRequestException.class, () -> in.view(0, -1));
    }
  }

  @Test
  default void aViewCoversInlineBytesHolesAndNothing() throws IOException {
    byte[] head = given("/f", 100);
    try (NodeReader in = client().read("/f");
        NodeView view = in.view(1, 98);
        NodeView empty = in.view(100, 0)) {
      assertBytes(contentOf(view), slice(head, 1, 98));
      assertThat(contentOf(empty)).isEmpty();
    }
    client().update("/f", 1000, wrap(random(1, 5000)));
    try (NodeReader in = client().read("/f");
        NodeView view = in.view(0, 6000);
        NodeView hole = in.view(200, 10)) {
      assertBytes(contentOf(view), concat(head, new byte[900], random(1, 5000)));
      assertBytes(contentOf(hole), new byte[10]);
    }
  }

  @Test
  default void aViewOutlivesItsNodeAndHoldsItsSpace() throws IOException {
    byte[] bytes = given("/f", 256 * KIB);
    NodeReader in = client().read("/f");
    try (NodeView view = in.view(0, bytes.length)) {
      client().remove("/f");
      assertThrows(DataDeletedException.class, () -> in.view(0, 1));
      in.close();
      given("/g", 256 * KIB);
      assertThat(store().usedBytes()).isEqualTo(512 * KIB);
      assertBytes(contentOf(view), bytes);
    }
    store().awaitUsedBytes(256 * KIB);
  }

  @Test
  default void aViewOutlivesItsClient() throws IOException {
    byte[] bytes = given("/f", 100_000);
    Mayfly leaving = store().connect(path());
    try (NodeReader in = leaving.read("/f");
        NodeView view = in.view(0, bytes.length)) {
      leaving.close();
      client().remove("/f");
      given("/g", 200_000);
      assertBytes(contentOf(view), bytes);
    }
  }

  @Test
  default void copiesForAViewStayInsideTheMemoryBudget() throws IOException {
    byte[] bytes = given("/f", 100_000);
    try (Mayfly frugal = store().connect(path(), Map.of("mayfly.client.memory", "0"));
        NodeReader in = frugal.read("/f")) {
      if (isMapped()) {
        try (NodeView view = in.view(0, bytes.length)) {
          assertBytes(contentOf(view), bytes);
        }
      } else {
        assertThatThrownBy(() -> in.view(0, bytes.length))
            .isInstanceOf(LimitExceededException.class)
            .hasMessageContaining("mayfly.client.memory");
      }
      client().remove("/f");
      store().awaitUsedBytes(0);
    }
  }

  private boolean isMapped() {
    return path() == TransportKind.SHM && backend() == Backend.DRAM;
  }
}
