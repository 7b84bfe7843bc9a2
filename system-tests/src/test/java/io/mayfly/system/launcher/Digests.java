package io.mayfly.system.launcher;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** SHA-256 of real files. */
final class Digests {
  /** The running JDK's own classes: one file of over 100 MB. */
  static final Path LARGE_FILE = Path.of(System.getProperty("java.home"), "lib", "modules");

  private Digests() {}

  static String ofFile(Path file) throws IOException, NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    try (OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
      Files.copy(file, out);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** Each file's digest, and each folder's mark, by its path below the top. */
  static Map<String, String> ofTree(Path top) throws IOException, NoSuchAlgorithmException {
    Map<String, String> digests = new TreeMap<>();
    try (Stream<Path> all = Files.walk(top)) {
      for (Path entry : all.toList()) {
        digests.put(
            top.relativize(entry).toString(), Files.isDirectory(entry) ? "folder" : ofFile(entry));
      }
    }
    return digests;
  }
}
