/** The state machine: records, and the rules for applying each. */
@NullMarked
package io.mayfly.namenode.internal.state;

import org.jspecify.annotations.NullMarked;
