package io.mayfly.system.placement;

import org.junit.jupiter.api.Tag;

@Tag("fabric")
class PlacementFabricTest extends PlacementTest {}
