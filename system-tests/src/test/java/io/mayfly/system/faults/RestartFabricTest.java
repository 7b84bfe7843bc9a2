package io.mayfly.system.faults;

import org.junit.jupiter.api.Tag;

@Tag("fabric")
class RestartFabricTest extends RestartTest {}
