package io.saddlemesh.cli.config.section;

import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.Notes;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.YamlNode;
import io.saddlemesh.data.Table;
import io.saddlemesh.data.Tables;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.DesignSpec;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.loss.Losses;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import java.util.Map;

/** Reads the key {@code data}, and the rows that it names. */
public final class DataSettingsReader {
  private DataSettingsReader() {}

  /** Reads the rows. A fault in them is reported with the data file's own name and line. */
  public static Table table(
      ConfigDocument document, ConfigSection data, ModelSpec model, boolean ignoreIsCommon) {
    if (data.has("positive") && !model.loss().hasTwoClasses() && model.loss() != CoupledLoss.COX) {
      throw data.get("positive")
          .error(
              "'positive' does not apply to the "
                  + model.name()
                  + " loss, only to "
                  + String.join(", ", Losses.twoClassNames())
                  + " and cox");
    }
    DesignSpec.check(data, model);
    DataSpec spec = DataSpec.read(data, ignoreIsCommon);
    Table table = Tables.read(spec, model);
    document.hash(spec.file(), table.sha256());
    document.notes().addAll(table.notes());
    String file = String.valueOf(spec.file().getFileName());
    if (table.rows() > 0 && !table.offer().hasRows()) {
      document
          .notes()
          .add(Notes.about(file, Notes.warning("no row has an event, so these rows add nothing")));
    }
    if (data.has("exposure") && model.loss().ratio().isEmpty()) {
      document
          .notes()
          .add(
              Notes.warning(
                  "the "
                      + model.name()
                      + " loss has no log link, so log(exposure) is added to the prediction itself"));
    }
    return table;
  }

  /** The settings under {@code data}, where a bare name stands for {@code {file: NAME}}. */
  public static ConfigSection settings(ConfigValue data, Parameters keys) {
    if (data.isScalar() && !data.items().isEmpty()) {
      return new ConfigSection(data, Map.of("file", new YamlNode.Entry(data.line(), data.node())));
    }
    return keys.allow(data.section());
  }
}
