/** Futures for calls that are written once, in blocking form. */
@NullMarked
package io.mayfly.client.internal.async;

import org.jspecify.annotations.NullMarked;
