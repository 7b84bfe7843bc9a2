/** What every subcommand uses: streams, settings, arguments and failures. */
@NullMarked
package io.mayfly.cli.command;

import org.jspecify.annotations.NullMarked;
