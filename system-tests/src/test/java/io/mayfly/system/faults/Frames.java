package io.mayfly.system.faults;

import static io.mayfly.testing.Bytes.concat;
import static java.nio.ByteBuffer.wrap;

import io.mayfly.core.internal.wire.Frame;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.transport.internal.Hello;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Frames as bytes on a socket, written without the product's own encoder. */
final class Frames {
  private Frames() {}

  static byte[] header(int bodyBytes, int payloadBytes, int callId, int code) {
    return ints(bodyBytes, payloadBytes, callId, code);
  }

  static byte[] hello(int version) {
    return concat(header(8, 0, 1, Op.HELLO.code()), ints(Hello.MAGIC, version));
  }

  static int field(byte[] frame, int at) {
    return wrap(frame).order(ByteOrder.LITTLE_ENDIAN).getInt(at);
  }

  /** Reads one whole frame, or throws if the stream ends first. */
  static byte[] read(InputStream in) throws IOException {
    byte[] header = new byte[Frame.HEADER_BYTES];
    new DataInputStream(in).readFully(header);
    byte[] rest =
        new byte[field(header, Frame.BODY_LENGTH_AT) + field(header, Frame.PAYLOAD_LENGTH_AT)];
    new DataInputStream(in).readFully(rest);
    return concat(header, rest);
  }

  private static byte[] ints(int... values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asIntBuffer().put(values);
    return bytes.array();
  }
}
