package io.mayfly.hadoop;

import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.DataCorruptException;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.NotEmptyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.WrongParentException;
import io.mayfly.error.WrongTypeException;
import java.io.FileNotFoundException;
import java.io.IOException;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;

/** Turns Mayfly's failures into those that Hadoop's callers test for. */
final class Failures {
  private Failures() {}

  static IOException translate(IOException failure, String path) {
    return translate(failure, path, 0);
  }

  /** A failure that Hadoop has no type for is returned as it is. */
  static IOException translate(IOException failure, String path, long position) {
    String message = failure.getMessage();
    IOException translated;
    if (failure instanceof NotFoundException
        || failure instanceof WrongTypeException
        || failure instanceof DataDeletedException) {
      translated = new FileNotFoundException(message);
    } else if (failure instanceof AlreadyExistsException) {
      translated = new FileAlreadyExistsException(message);
    } else if (failure instanceof WrongParentException) {
      translated = new ParentNotDirectoryException(message);
    } else if (failure instanceof NotEmptyException) {
      translated = new PathIsNotEmptyDirectoryException(path);
    } else if (failure instanceof DataCorruptException) {
      translated = new ChecksumException(message, position);
    } else {
      return failure;
    }
    translated.initCause(failure);
    return translated;
  }
}
