/** The typed failures that Mayfly's calls report. */
@NullMarked
package io.mayfly.error;

import org.jspecify.annotations.NullMarked;
