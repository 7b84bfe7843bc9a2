/** The bodies of requests and replies. They are immutable, and arrays in them are never changed. */
@NullMarked
package io.mayfly.core.internal.message;

import org.jspecify.annotations.NullMarked;
