package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Limits;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Settles the dimension, the names of the variables and the meaning of labels. */
public final class Layouts {
  private static final String INTERCEPT = "intercept";

  private Layouts() {}

  /**
   * The one layout that suits every offer. A model's variables are its features, in the order of
   * the first agent that has columns, and then {@code intercept}; a multinomial model has them for
   * each class. If nothing fixes the dimension, it is 1.
   *
   * @param offers by agent, in the graph's order
   * @throws BadInputException naming two agents that disagree
   */
  public static Agreement agree(Map<String, Offer> offers) {
    if (offers.values().stream().anyMatch(offer -> offer.program() != null)) {
      return ProgramAgreement.agree(offers);
    }
    List<SiteSchema> sites = new ArrayList<>();
    String statedBy = "";
    int stated = 0;
    for (Map.Entry<String, Offer> entry : offers.entrySet()) {
      Offer offer = entry.getValue();
      if (offer.data() != null) {
        sites.add(new SiteSchema(entry.getKey(), offer.data()));
      }
      if (offer.dimension() != 0 && stated == 0) {
        statedBy = entry.getKey();
        stated = checked(offer.dimension(), statedBy + " has");
      } else if (offer.dimension() != 0 && offer.dimension() != stated) {
        throw new BadInputException(
            "the agents disagree on the dimension: %s has %s, but %s has %s"
                .formatted(statedBy, stated, entry.getKey(), offer.dimension()));
      }
    }
    return sites.isEmpty()
        ? new Agreement(Layout.numbered(Math.max(1, stated)), "", List.of())
        : ofModel(sites, stated, statedBy);
  }

  private static Agreement ofModel(List<SiteSchema> all, int stated, String statedBy) {
    Map<String, String> model = sameModel(all);
    List<SiteSchema> sites = withData(all);
    SiteSchema first = sites.get(0);
    List<String> last = Boolean.parseBoolean(model.get(INTERCEPT)) ? List.of(INTERCEPT) : List.of();
    Coding coding = sameCoding(sites);
    List<String> notes = new ArrayList<>();
    undeclaredCodes(sites, coding).ifPresent(notes::add);
    boolean multinomial = "multinomial".equals(model.get("loss"));
    OutcomeAgreement.warnOfEmptySites(all, isCox(all), notes);
    Design design =
        OutcomeAgreement.describe(
            DesignAgreement.agree(sites, multinomial, coding, notes), sites, notes);
    List<Offer.Column> columns = List.of();
    List<String> names;
    int firstIndex = 1;
    if (first.data().indexed()) {
      IndexRange indices = IndexRange.agree(sites);
      firstIndex = indices.first();
      names = indices.names(last, stated / design.blocks());
    } else {
      columns = ColumnAgreement.agree(sites, coding, notes);
      names = ColumnAgreement.variables(columns, last);
    }

    names = DesignAgreement.variables(names, design);
    if (names.isEmpty()) {
      throw new BadInputException("the model has no variables: no feature and no intercept");
    }
    if (stated != 0 && stated != names.size()) {
      throw new BadInputException(
          "the agents disagree on the dimension: %s has %s, but the data of %s gives %s (%s)"
              .formatted(statedBy, stated, first.name(), names.size(), Text.list(names, 12)));
    }
    ClassLabels classes = multinomial ? ClassLabels.NONE : ClassLabels.agree(sites, coding, notes);
    Layout layout =
        new Layout(
            checked(names.size(), "the model has"),
            Collections.unmodifiableList(names),
            new Layout.Data(
                model,
                first.data().indexed(),
                columns,
                firstIndex,
                coding.withPositives(classes.positives()),
                classes.negative(),
                design));
    InferenceRules.requireFewVariables(layout);
    InferenceRules.requireBaselines(layout);
    return new Agreement(layout, classes.describe(), List.copyOf(notes));
  }

  /** The spelling that all agents state, and the missing values that any does. */
  private static Coding sameCoding(List<SiteSchema> sites) {
    SiteSchema first = sites.get(0);
    boolean exact = first.data().coding().exactSpelling();
    Set<String> missing = new LinkedHashSet<>();
    for (SiteSchema site : sites) {
      if (site.data().coding().exactSpelling() != exact) {
        throw new BadInputException(
            "`spelling` is exact at %s, but loose at %s; set the same everywhere"
                .formatted((exact ? first : site).name(), (exact ? site : first).name()));
      }
      missing.addAll(site.data().coding().missingValues());
    }
    return new Coding(List.of(), List.copyOf(missing), exact);
  }

  /** Warns of the first code that means missing at some agents and is a value at others. */
  private static Optional<String> undeclaredCodes(List<SiteSchema> sites, Coding coding) {
    for (String code : coding.missingValues()) {
      Map<Boolean, List<String>> names =
          sites.stream()
              .filter(site -> site.data().hasRows())
              .collect(
                  Collectors.partitioningBy(
                      site ->
                          site.data().coding().missingValues().stream()
                              .map(coding::key)
                              .anyMatch(coding.key(code)::equals),
                      Collectors.mapping(SiteSchema::name, Collectors.toList())));
      List<String> declaring = names.getOrDefault(true, List.of());
      List<String> others = names.getOrDefault(false, List.of());
      if (!declaring.isEmpty() && !others.isEmpty()) {
        return Optional.of(
            Notes.warning(
                "the agents' `missing-values` differ: %s means missing at %s, but is read as a value at %s; an agent's own list replaces the common one"
                    .formatted(code, Text.list(declaring, 8), Text.list(others, 8))));
      }
    }
    return Optional.empty();
  }

  static int checked(long dimension, String subject) {
    if (dimension < 0 || dimension > Limits.DIMENSION) {
      throw new BadInputException(
          "%s dimension %s, but the limit is %s"
              .formatted(subject, Text.grouped(dimension), Text.grouped(Limits.DIMENSION)));
    }
    return (int) dimension;
  }

  private static Map<String, String> sameModel(List<SiteSchema> sites) {
    SiteSchema first = sites.get(0);
    Map<String, String> model = first.data().model();
    for (SiteSchema site : sites) {
      Map<String, String> other = site.data().model();
      if (other.equals(model)) {
        continue;
      }
      Set<String> keys = new LinkedHashSet<>(List.of("loss"));
      keys.addAll(new TreeSet<>(model.keySet()));
      keys.addAll(new TreeSet<>(other.keySet()));
      for (String key : keys) {
        String mine = model.getOrDefault(key, "none");
        String theirs = other.getOrDefault(key, "none");
        if (!mine.equals(theirs)) {
          throw new BadInputException(
              "the agents disagree on the model: `%s` is %s at %s, but %s at %s"
                  .formatted(key, mine, first.name(), theirs, site.name()));
        }
      }
    }
    return model;
  }

  private static boolean isCox(List<SiteSchema> sites) {
    return "cox".equals(sites.get(0).data().model().get("loss"));
  }

  /** The agents that have rows or at least a header; all of them hold the same kind of file. */
  private static List<SiteSchema> withData(List<SiteSchema> all) {
    List<SiteSchema> sites = new ArrayList<>();
    boolean anyRows = false;
    for (SiteSchema site : all) {
      anyRows |= site.data().hasRows();
      if (site.data().hasRows() || !site.data().columns().isEmpty()) {
        sites.add(site);
      }
    }
    if (!anyRows) {
      throw new BadInputException(
          "there is a model to fit, but no agent has any rows of data"
              + (isCox(all) ? " with an event" : "")
              + SiteSchema.droppedRows(all));
    }
    SiteSchema first = sites.get(0);
    for (SiteSchema site : sites) {
      if (site.data().indexed() != first.data().indexed()) {
        throw new BadInputException(
            "%s has %s, but %s has %s; all agents need the same format"
                .formatted(first.name(), first.format(), site.name(), site.format()));
      }
    }
    return sites;
  }
}
