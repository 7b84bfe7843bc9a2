/** Paths, limits, checksums and small tools that every module shares. */
@NullMarked
package io.mayfly.core.internal;

import org.jspecify.annotations.NullMarked;
