package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Offer;
import java.util.List;

/** An agent that fits a model, with the shape of its rows. */
record SiteSchema(String name, Offer.Data data) {
  private static final int SHOWN = 8;

  String format() {
    return data.indexed() ? "LIBSVM data" : "a table";
  }

  /** Whether the agent has a data file, with rows or without. */
  boolean hasFile() {
    return data.indexed() || !data.columns().isEmpty() || !data.design().outcome().isEmpty();
  }

  List<String> positives() {
    return data.coding().positives();
  }

  /** The end of a refusal that dropped rows may have caused; empty if no agent dropped any. */
  static String droppedRows(List<SiteSchema> sites) {
    List<String> names =
        sites.stream().filter(site -> site.data.droppedRows()).map(SiteSchema::name).toList();
    return names.isEmpty()
        ? ""
        : ". Rows with missing values were dropped at %s, which may be the cause; fill them in, or list the column that lacks them under `ignore`"
            .formatted(Text.list(names, SHOWN));
  }
}
