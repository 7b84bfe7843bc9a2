package io.mayfly.cli.command;

import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;

/** Names and failures of the local file system, in words for the user. */
public final class LocalFiles {
  private LocalFiles() {}

  public static Path parse(String text) throws UsageException {
    if (text.isEmpty()) {
      throw new UsageException("a local path must not be empty; the current directory is .");
    }
    return Path.of(text);
  }

  /** The file in {@code directory} for a name from the store. */
  public static Path child(Path directory, String name) throws IOException {
    try {
      return directory.resolve(name);
    } catch (InvalidPathException e) {
      throw name.indexOf(0) < 0
          ? notUtf8(name)
          : new IOException(
              Text.quote(name) + " cannot be a local name; rename it in the store", e);
    }
  }

  public static String quote(Path file) {
    return Text.quote(file.toString());
  }

  /** The last name of a file, which must be valid UTF-8 to be a name in the store. */
  public static String nameOf(Path file) throws IOException {
    Path name = file.getFileName();
    try {
      // Paths compare by their bytes, and undecodable ones do not come back from the text.
      if (name.equals(Path.of(name.toString()))) {
        return name.toString();
      }
    } catch (InvalidPathException noUtf8Locale) {
      throw notUtf8(file.toString());
    }
    throw notUtf8(file.toString());
  }

  public static IOException notUtf8(String name) {
    return System.getProperty("sun.jnu.encoding", "").equals("UTF-8")
        ? new IOException("the name " + Text.quote(name) + " is not valid UTF-8; rename it")
        : new IOException(
            "the name " + Text.quote(name) + " needs a UTF-8 locale; install one, such as C.UTF-8");
  }

  /** Explains that {@code attempt}, such as "read 'a.txt'", failed. */
  public static IOException failure(String attempt, IOException cause) {
    return new IOException("cannot " + attempt + ": " + reason(cause), cause);
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory; check the local path";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied; check its owner and mode, and its directory's";
    }
    if (cause instanceof FileAlreadyExistsException || cause instanceof NotDirectoryException) {
      return "a file is in the way; move it, or choose another path";
    }
    String reason =
        cause instanceof FileSystemException fault && fault.getReason() != null
            ? fault.getReason()
            : Text.cause(cause);
    boolean full = reason.contains("No space") || reason.contains("quota");
    return reason + (full ? "; free some space there" : "; check the local path");
  }
}
