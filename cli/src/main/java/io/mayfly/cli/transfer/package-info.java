/** The subcommands that copy data in and out. */
@NullMarked
package io.mayfly.cli.transfer;

import org.jspecify.annotations.NullMarked;
