package io.mayfly.core.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsPagesTest {
  private static final String REGENERATE =
      "mvn -q -Dquick -pl core test -Dtest=SettingsPagesTest -Dregenerate";
  private static final Path ROOT = Path.of("..");

  @Test
  void theSampleFileIsCurrent() throws IOException {
    assertCurrent("conf/mayfly.conf", SettingsPages.conf());
  }

  @Test
  void theSettingsPageIsCurrent() throws Exception {
    String limits = Files.readString(Path.of("src/main/java/io/mayfly/core/internal/Limits.java"));
    String page = SettingsPages.page(limits, REGENERATE);
    assertThat(Limits.class.getFields()).allMatch(limit -> page.contains(limit.getName()));
    assertCurrent("docs/settings.md", page);
  }

  @Test
  void theSampleSetsNothingAndUncommentedGivesEveryDefault(@TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("sample"), SettingsPages.conf());
    assertThat(SettingCatalog.all()).noneMatch(SettingsFile.load(file, Settings.DEFAULTS)::isSet);

    Files.writeString(file, SettingsPages.conf().replace("\n#mayfly.", "\nmayfly."));
    Settings loaded = SettingsFile.load(file, Settings.DEFAULTS);
    for (Setting<?> setting : SettingCatalog.all()) {
      assertThat(loaded.isSet(setting)).as(setting.key()).isTrue();
      assertThat((Object) loaded.get(setting)).isEqualTo(Settings.DEFAULTS.get(setting));
    }
  }

  @Test
  void noTwoSettingsShareAName() {
    assertThat(SettingCatalog.all()).map(Setting::environmentName).doesNotHaveDuplicates();
  }

  private static void assertCurrent(String name, String expected) throws IOException {
    Path file = ROOT.resolve(name);
    if (System.getProperty("regenerate") != null) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, expected);
    }
    assertThat(Files.readString(file))
        .withFailMessage("%s is stale; run: %s", name, REGENERATE)
        .isEqualToNormalizingNewlines(expected);
  }
}
