package io.mayfly.cli.command;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.locks.LockSupport;

/** Where a command's text or data goes: standard output or a local file. One thread at a time. */
public final class Sink {
  /** The reader of a pipe has had enough, as {@code head} does. That is not a failure. */
  public static final class ReaderGoneException extends IOException {
    ReaderGoneException(IOException cause) {
      super(cause);
    }
  }

  private static final int TEXT_BUFFER_CHARS = 16 << 10;
  private static final long FULL_PIPE_PAUSE_NS = 1_000_000;

  private final WritableByteChannel channel;
  private final String name;
  private final StringBuilder text = new StringBuilder();

  /** {@code name} is for errors. */
  public Sink(WritableByteChannel channel, String name) {
    this.channel = channel;
    this.name = name;
  }

  public void println(String line) throws IOException {
    print(line + "\n");
  }

  /** Adds text, which may wait for {@link #flush}. It must not end inside a surrogate pair. */
  public void print(String more) throws IOException {
    if (text.append(more).length() >= TEXT_BUFFER_CHARS) {
      flush();
    }
  }

  public void flush() throws IOException {
    byte[] utf8 = text.toString().getBytes(StandardCharsets.UTF_8);
    text.setLength(0);
    write(ByteBuffer.wrap(utf8));
  }

  /** Writes all of the bytes now. */
  public void write(ByteBuffer bytes) throws IOException {
    try {
      while (bytes.hasRemaining()) {
        if (channel.write(bytes) == 0) {
          // The parent process handed over a non-blocking pipe.
          LockSupport.parkNanos(FULL_PIPE_PAUSE_NS);
        }
      }
    } catch (IOException e) {
      // Java gives no error number. The launcher's locale keeps the words in English.
      if ("Broken pipe".equals(e.getMessage())) {
        throw new ReaderGoneException(e);
      }
      throw LocalFiles.failure("write to " + name, e);
    }
  }
}
