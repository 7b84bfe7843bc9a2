/** Each setting, declared once, and the sources that values come from. */
@NullMarked
package io.mayfly.core.internal.settings;

import org.jspecify.annotations.NullMarked;
