/** The Java API. Start at {@link io.mayfly.Mayfly#connect(String)}. */
@NullMarked
package io.mayfly;

import org.jspecify.annotations.NullMarked;
