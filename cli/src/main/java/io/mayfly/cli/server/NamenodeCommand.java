package io.mayfly.cli.server;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.namenode.Namenode;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code mayfly namenode}. */
@Command(
    description = "Run a namenode, which datanodes then join.",
    footer = {
      "%nIt prints 'ready mayfly://HOST:PORT' and runs until Ctrl-C or SIGTERM.",
      "%nExamples:",
      "  mayfly namenode --bind 0.0.0.0 --advertise node-1",
      "  mayfly namenode --port 9070 -Dmayfly.classes=dram,fast,slow"
    })
public final class NamenodeCommand extends ServerCommand {
  @Mixin final PortOption port = new PortOption();

  @Override
  Address start(Settings settings) throws IOException {
    return own(Namenode.start(settings, port.port(settings))).address();
  }
}
