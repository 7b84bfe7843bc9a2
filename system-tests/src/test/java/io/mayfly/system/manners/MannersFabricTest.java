package io.mayfly.system.manners;

import org.junit.jupiter.api.Tag;

@Tag("fabric")
class MannersFabricTest extends MannersTest {}
