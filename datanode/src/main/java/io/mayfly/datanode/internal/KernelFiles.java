package io.mayfly.datanode.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/** Reads the small text files of /proc and /sys, any of which a host may lack. */
public final class KernelFiles {
  private KernelFiles() {}

  /** The lines, or none if the file cannot be read. Those a locale could not name are left out. */
  public static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file, StandardCharsets.ISO_8859_1).stream()
          .filter(StandardCharsets.US_ASCII.newEncoder()::canEncode)
          .toList();
    } catch (IOException absent) {
      return List.of();
    }
  }

  /** The number that is all of the file. */
  public static OptionalLong number(Path file) {
    return parse(String.join("", lines(file)));
  }

  /** The number after {@code name}, on the line that starts with it. */
  static OptionalLong field(Path file, String name) {
    for (String line : lines(file)) {
      String[] words = line.split("\\s+", -1);
      if (words.length > 1 && words[0].equals(name)) {
        return parse(words[1]);
      }
    }
    return OptionalLong.empty();
  }

  private static OptionalLong parse(String digits) {
    try {
      return OptionalLong.of(Long.parseLong(digits.strip()));
    } catch (NumberFormatException notANumber) {
      return OptionalLong.empty();
    }
  }
}
