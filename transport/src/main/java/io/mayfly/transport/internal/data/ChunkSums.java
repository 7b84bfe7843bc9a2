package io.mayfly.transport.internal.data;

import io.mayfly.core.internal.Checksums;
import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.message.Piece;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Computes and checks the sums of a run of an extent's chunks. */
public final class ChunkSums {
  private static final VarHandle SUM =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private ChunkSums() {}

  /** The sums of the full chunks in what remains of {@code data}, which starts on a chunk. */
  public static byte[] compute(long extentId, int extentOffset, ByteBuffer data) {
    byte[] sums = new byte[Chunks.sumBytes(data.remaining())];
    for (int done = 0; done + Limits.CHUNK_BYTES <= data.remaining(); done += Limits.CHUNK_BYTES) {
      SUM.set(
          sums,
          Chunks.sumBytes(done),
          Checksums.ofChunk(
              extentId, extentOffset + done, data, data.position() + done, Limits.CHUNK_BYTES));
    }
    return sums;
  }

  /** The sum of the partial chunk that such a run ends in, or 0 if it ends on a chunk. */
  public static int computeTail(long extentId, int extentOffset, ByteBuffer data) {
    int full = Chunks.floor(data.remaining());
    return full == data.remaining()
        ? 0
        : Checksums.ofChunk(
            extentId, extentOffset + full, data, data.position() + full, data.remaining() - full);
  }

  /** Whether a run that ends on a chunk, or at the extent's committed length, is intact. */
  public static boolean verify(Piece piece, int extentOffset, ByteBuffer data, byte[] sums) {
    return Arrays.equals(sums, compute(piece.extentId(), extentOffset, data))
        && (Chunks.isAligned(data.remaining())
            || computeTail(piece.extentId(), extentOffset, data) == piece.tailSum());
  }

  /** Where the chunk that holds the byte before {@code end} ends, in the committed extent. */
  public static int checkableEnd(Piece piece, int end) {
    return Math.min(Chunks.ceil(end), piece.extentLength());
  }
}
