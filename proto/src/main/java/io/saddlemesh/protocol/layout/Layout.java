package io.saddlemesh.protocol.layout;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables that all agents agreed on.
 *
 * @param names one for each variable; empty if they go by number
 * @param data null if no agent fits a model
 * @param program null unless the agents solve a programme, whose shared variables these are
 * @param study null unless the run is a study, which has no variables of its own
 */
public record Layout(
    int dimension,
    List<String> names,
    @Nullable Data data,
    @Nullable Sharing program,
    @Nullable Study study) {
  public Layout(int dimension, List<String> names, @Nullable Data data) {
    this(dimension, names, data, null, null);
  }

  /**
   * How rows become features and targets.
   *
   * @param model the model's settings as text
   * @param columns a table's feature columns in the order of the variables
   * @param firstIndex the LIBSVM index of the first variable
   * @param coding with positive labels exactly if the loss has two classes, and with the missing
   *     values of all agents
   * @param negative the label that counts as -1; empty unless there is exactly one
   */
  public record Data(
      Map<String, String> model,
      boolean indexed,
      List<Offer.Column> columns,
      int firstIndex,
      Coding coding,
      String negative,
      Design design) {
    public Data(
        Map<String, String> model,
        boolean indexed,
        List<Offer.Column> columns,
        int firstIndex,
        Coding coding,
        String negative) {
      this(model, indexed, columns, firstIndex, coding, negative, Design.NONE);
    }

    public String loss() {
      return model.getOrDefault("loss", "");
    }

    /** Whether each block of variables ends in an intercept. */
    public boolean hasIntercept() {
      return Boolean.parseBoolean(model.get("intercept"));
    }

    /** The kind of standard errors that the model asks for, if any. */
    public Optional<String> inference() {
      return Optional.ofNullable(model.get("inference"));
    }

    public boolean hasRidge() {
      return Double.parseDouble(model.getOrDefault("l2", "0")) > 0;
    }

    public boolean hasLasso() {
      return Double.parseDouble(model.getOrDefault("l1", "0")) > 0;
    }

    /** The class and the levels that have no variables, for people. */
    public List<String> baselines() {
      return Stream.concat(
              Stream.of(design.baselineClass())
                  .filter(label -> !label.isEmpty())
                  .map(label -> "class " + label),
              columns.stream()
                  .flatMap(
                      column ->
                          column.baseline().stream().map(level -> column.name() + "=" + level)))
          .toList();
    }

    /** The number of features in a model with so many variables. */
    public int features(int dimension) {
      return dimension / design.blocks() - (hasIntercept() ? 1 : 0);
    }
  }

  public static Layout of(Sharing program) {
    return new Layout(program.variables().size(), program.variables(), null, program, null);
  }

  public static Layout of(Study study) {
    return new Layout(0, List.of(), null, null, study);
  }

  public static Layout numbered(int dimension) {
    return new Layout(dimension, List.of(), null);
  }

  /** The name of a variable, counting from 0. */
  public String name(int variable) {
    return names.isEmpty() ? Integer.toString(variable + 1) : names.get(variable);
  }
}
