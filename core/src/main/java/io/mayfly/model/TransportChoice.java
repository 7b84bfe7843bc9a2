package io.mayfly.model;

/** The path that a client picked to one server. */
public interface TransportChoice {
  /** The server's address, as {@code host:port}. */
  String server();

  /** The path in use. */
  TransportKind kind();

  /** Why this path, and why not each better one. */
  String reason();
}
