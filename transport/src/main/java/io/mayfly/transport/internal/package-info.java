/** What both ends of every path share. */
@NullMarked
package io.mayfly.transport.internal;

import org.jspecify.annotations.NullMarked;
