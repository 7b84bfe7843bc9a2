/** The {@code mayfly} command: its entry point and its list of subcommands. */
@NullMarked
package io.mayfly.cli;

import org.jspecify.annotations.NullMarked;
