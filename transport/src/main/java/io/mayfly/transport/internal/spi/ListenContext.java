package io.mayfly.transport.internal.spi;

import io.mayfly.core.internal.settings.Settings;
import java.net.InetAddress;
import java.util.function.Function;

/**
 * What a listener serves.
 *
 * @param name for threads and logs: {@code namenode} or {@code datanode}
 * @param threads how many may serve connections
 * @param acceptor call it once for each new connection, on the thread that will serve it
 */
public record ListenContext(
    String name,
    Settings settings,
    InetAddress bind,
    int threads,
    Exposure exposure,
    Function<ServerLink, Inbound> acceptor) {}
