/** The subcommands that change names: mkdir, mv and rm. */
@NullMarked
package io.mayfly.cli.namespace;

import org.jspecify.annotations.NullMarked;
