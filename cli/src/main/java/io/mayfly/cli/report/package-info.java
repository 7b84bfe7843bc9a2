/** The subcommands that print what they find, for people or as JSON. */
@NullMarked
package io.mayfly.cli.report;

import org.jspecify.annotations.NullMarked;
