/** The subcommands that run servers. */
@NullMarked
package io.mayfly.cli.server;

import org.jspecify.annotations.NullMarked;
