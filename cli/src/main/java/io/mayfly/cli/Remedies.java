package io.mayfly.cli;

import io.mayfly.core.internal.Text;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.BadPathException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.BadSettingException;
import io.mayfly.error.DataCorruptException;
import io.mayfly.error.DataLostException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.WrongParentException;
import io.mayfly.error.WrongTypeException;
import java.io.IOException;

/** Adds what to do on the command line to a failure that names only its cause. */
final class Remedies {
  private Remedies() {}

  static String explain(IOException failure) {
    String cause = Text.cause(failure);
    // By convention, a remedy follows a semicolon.
    return cause.contains("; ") ? cause : cause + "; " + remedy(failure);
  }

  private static String remedy(IOException failure) {
    if (failure instanceof NotFoundException) {
      return "check the path with 'mayfly ls'";
    }
    if (failure instanceof AlreadyExistsException) {
      return "choose another name, or remove it first";
    }
    if (failure instanceof WrongTypeException || failure instanceof WrongParentException) {
      return "choose another path";
    }
    if (failure instanceof BadPathException) {
      return "write the whole path, from the root";
    }
    if (failure instanceof LimitExceededException) {
      return "docs/settings.md gives the limits";
    }
    if (failure instanceof BadRequestException || failure instanceof BadSettingException) {
      return "correct it and try again";
    }
    if (failure instanceof DataLostException || failure instanceof DataCorruptException) {
      return "put the data again";
    }
    return "check the store with 'mayfly status', and try again";
  }
}
