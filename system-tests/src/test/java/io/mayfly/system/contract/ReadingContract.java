package io.mayfly.system.contract;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.contentOf;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static io.mayfly.testing.Guest.scaled;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.BlockLocation;
import io.mayfly.NodeInputStream;
import io.mayfly.NodeReader;
import io.mayfly.NodeView;
import io.mayfly.ReadRange;
import io.mayfly.core.internal.Limits;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.ClosedException;
import io.mayfly.model.DatanodeStatus;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Sequential, positional and vectored reads, and block locations. */
interface ReadingContract extends Fixture {
  @Test
  default void aScanGoesOnWhereItWasAfterUnbuffer() throws IOException {
    byte[] bytes = given("/f", 300_000);
    try (NodeReader in = client().read("/f")) {
      for (int at = 0; at < bytes.length; at += 30_000) {
        assertBytes(in.readNBytes(30_000), slice(bytes, at, 30_000));
        in.unbuffer();
      }
      assertThat(in.read()).isEqualTo(-1);
    }
  }

  @Test
  default void aScanGivesTheSameBytesInStepsOfAnySize() throws IOException {
    byte[] bytes = given("/f", scaled(6 * MIB, 700_000) + 1);
    for (int step : new int[] {1000, 32 * KIB, 100_001, 5 * MIB}) {
      ByteBuffer into = step % 2 == 0 ? ByteBuffer.allocateDirect(step) : ByteBuffer.allocate(step);
      ByteBuffer read = ByteBuffer.allocate(bytes.length);
      try (NodeReader in = client().read("/f")) {
        while (in.read(into.clear()) >= 0) {
          assertThat(into.position()).isEqualTo(Math.min(step, read.remaining()));
          read.put(into.flip());
        }
        assertThat(in.position()).isEqualTo(bytes.length);
        assertThat(in.read(new byte[0])).isZero();
      }
      assertBytes(read.array(), bytes);
    }
  }

  @Test
  default void aPositionalReadTouchesOnlyItsRange() throws IOException {
    byte[] bytes = given("/f", 600_001);
    try (NodeReader in = client().read("/f")) {
      for (int position : new int[] {0, 1, 4095, 4096, 524_287, 598_016, 600_000}) {
        for (int length : new int[] {1, 4096, 16_385, 140_000}) {
          ByteBuffer into =
              position % 2 == 0
                  ? ByteBuffer.allocate(length + 2)
                  : ByteBuffer.allocateDirect(length + 2);
          int count = Math.min(length, bytes.length - position);
          assertThat(in.read(position, into.position(1).limit(1 + length))).isEqualTo(count);
          assertThat(into.position()).isEqualTo(1 + count);
          assertBytes(
              contentOf(into.clear()),
              concat(new byte[1], slice(bytes, position, count), new byte[length - count + 1]));
        }
      }
      assertThat(in.position()).isZero();
      for (long past : new long[] {bytes.length, bytes.length + 1, Long.MAX_VALUE}) {
        assertThat(in.read(past, ByteBuffer.allocate(1))).isEqualTo(-1);
        assertThat(in.locations(past, Long.MAX_VALUE)).isEmpty();
      }
      assertThrows(BadRequestException.class, () -> in.read(-1, ByteBuffer.allocate(1)));
      assertThrows(
          BadRequestException.class, () -> in.read(0, ByteBuffer.allocate(1).asReadOnlyBuffer()));
      assertThrows(
          BadRequestException.class, () -> in.read(ByteBuffer.allocate(1).asReadOnlyBuffer()));
    }
  }

  @Test
  default void aVectoredReadTakesRangesInAnyOrder() throws IOException {
    byte[] bytes = given("/f", MIB);
    Random dice = new Random(1);
    List<ReadRange> ranges = new ArrayList<>();
    for (int i = 0; i < scaled(2000, 60); i++) {
      int length = dice.nextInt(i % 20 == 0 ? 200_000 : 300);
      ranges.add(
          new ReadRange(
              dice.nextInt(MIB - length + 1),
              i % 2 == 0 ? ByteBuffer.allocate(length) : ByteBuffer.allocateDirect(length)));
    }
    try (NodeReader in = client().read("/f")) {
      ByteBuffer untouched = ByteBuffer.allocate(10);
      assertThrows(
          BadRequestException.class,
          () ->
              in.readVectored(
                  List.of(
                      new ReadRange(0, untouched), new ReadRange(MIB, ByteBuffer.allocate(1)))));
      assertBytes(contentOf(untouched), new byte[10]);
      in.readVectored(List.of());
      in.readVectored(ranges);
    }
    for (ReadRange range : ranges) {
      assertBytes(
          contentOf(range.into().flip()),
          slice(bytes, (int) range.position(), range.into().capacity()));
    }
  }

  @Test
  default void seeksNearAndFarInBothDirections() throws IOException {
    byte[] bytes = given("/f", MIB);
    NodeReader in = client().read("/f");
    for (int position : new int[] {10, 0, 5000, 4000, 65_530, 65_000, 900_000, 3, MIB - 100}) {
      in.seek(position);
      assertBytes(in.readNBytes(100), slice(bytes, position, 100));
      assertThat(in.available()).isEqualTo(MIB - position - 100);
    }
    assertThrows(BadRequestException.class, () -> in.seek(MIB + 1));
    assertThrows(BadRequestException.class, () -> in.seek(-1));
    in.seek(0);
    assertThat(in.skip(MIB - 70_000)).isEqualTo(MIB - 70_000);
    ByteArrayOutputStream rest = new ByteArrayOutputStream();
    assertThat(in.transferTo(rest)).isEqualTo(70_000);
    assertBytes(rest.toByteArray(), slice(bytes, MIB - 70_000, 70_000));
    assertThat(in.skip(1)).isZero();
    in.close();
    assertThrows(ClosedException.class, in::read);
    assertThrows(ClosedException.class, () -> in.read(0, ByteBuffer.allocate(1)));
  }

  @Test
  default void aFileOfMorePiecesThanOneReplyHoldsReadsEveryWay() throws IOException {
    int pieces = scaled(3, 1) * Limits.MAX_REPLY_PIECES + 5;
    byte[] bytes = new byte[pieces * 100];
    given("/f", 0);
    for (int i = 0; i < pieces; i++) {
      System.arraycopy(random(i, 60), 0, bytes, i * 100 + 40, 60);
      client().update("/f", i * 100L + 40, wrap(bytes, i * 100 + 40, 60));
    }
    try (NodeReader in = client().read("/f");
        NodeReader backwards = client().read("/f")) {
      client().createBag("/bag");
      client().move("/f", "/bag/f");
      assertBytes(in.readAllBytes(), bytes);
      for (int position = bytes.length - 150; position >= 0; position -= 1234) {
        backwards.seek(position);
        assertBytes(backwards.readNBytes(150), slice(bytes, position, 150));
      }
      assertThat(in.locations(0, in.length())).hasSize(pieces);
      try (NodeView view = in.view(0, in.length())) {
        assertBytes(contentOf(view), bytes);
      }
    }
    try (NodeInputStream in = client().bag("/bag").read()) {
      assertBytes(in.readAllBytes(), bytes);
    }
  }

  @Test
  default void locationsNameTheDatanodeAndLeaveOutHolesAndInlineBytes() throws IOException {
    given("/f", 100);
    client().update("/f", 10_000, wrap(new byte[5000]));
    client().update("/f", 50_000, wrap(new byte[7]));
    DatanodeStatus datanode = client().status().datanodes().get(0);
    try (NodeReader in = client().read("/f")) {
      List<BlockLocation> blocks = in.locations(0, Long.MAX_VALUE);
      assertThat(blocks).extracting(BlockLocation::position).containsExactly(10_000L, 50_000L);
      assertThat(blocks).extracting(BlockLocation::length).containsExactly(5000L, 7L);
      assertThat(blocks.get(0).holders())
          .singleElement()
          .returns(datanode.id(), BlockLocation.Holder::datanodeId)
          .returns(datanode.address(), BlockLocation.Holder::address)
          .returns(datanode.hostName(), BlockLocation.Holder::hostName)
          .returns(backend().storageClass(), BlockLocation.Holder::storageClass);
      assertThat(in.locations(14_999, 2)).containsExactly(blocks.get(0));
      assertThat(in.locations(15_000, 35_000)).isEmpty();
    }
  }
}
