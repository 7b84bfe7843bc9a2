package io.mayfly.hadoop;

/** Takes apart and joins the store's paths, which are absolute and have no trailing slash. */
final class StorePaths {
  static final String ROOT = "/";

  private StorePaths() {}

  /** The root is its own parent. */
  static String parent(String path) {
    return path.substring(0, Math.max(1, path.lastIndexOf('/')));
  }

  static String name(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  static String child(String parent, String name) {
    return prefixBelow(parent) + name;
  }

  static boolean isBelow(String path, String ancestor) {
    return !path.equals(ancestor) && path.startsWith(prefixBelow(ancestor));
  }

  private static String prefixBelow(String path) {
    return path.equals(ROOT) ? ROOT : path + "/";
  }
}
