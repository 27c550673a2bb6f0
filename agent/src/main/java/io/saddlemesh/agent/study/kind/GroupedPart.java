package io.saddlemesh.agent.study.kind;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingInt;
import static java.util.stream.Collectors.toList;

import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.mixed.GroupedRows;
import io.saddlemesh.optim.sites.Query;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A site's rows for a model with a random intercept, in their groups. */
final class GroupedPart extends ModelPart {
  /** The number of groups, and the sum of each column of the design. */
  record Census(long groups, double[] columns) {}

  static final Query<Query.Nothing, Census> CENSUS =
      Query.sum(
          "groups",
          Query.Nothing.class,
          Census.class,
          (site, nothing) -> StudySite.part(site, GroupedPart.class).census());
  static final Query<GroupedRows.Point, GroupedRows.Sums> LIKELIHOOD =
      Query.sum(
          "random-intercept",
          GroupedRows.Point.class,
          GroupedRows.Sums.class,
          (site, point) -> StudySite.part(site, GroupedPart.class).grouped().at(point));

  private final CanonicalFamily family;
  private final Map<List<String>, List<Integer>> members;
  private @Nullable GroupedRows grouped;

  GroupedPart(StudySite site, ModelRequest request, CanonicalFamily family) {
    super(site, request);
    this.family = family;
    List<DataColumn.Factor> factors =
        request.formula().groups().stream().map(node -> frame().values(node).asFactor()).toList();
    members =
        IntStream.range(0, rows())
            .boxed()
            .collect(
                groupingBy(
                    row -> factors.stream().map(ids -> ids.levels().get(ids.codes()[row])).toList(),
                    LinkedHashMap::new,
                    toList()));
    // A group's weight in the sums depends on its size, so the root can tell the sizes apart.
    members.values().stream()
        .collect(groupingBy(List::size, summingInt(List::size)))
        .forEach((size, rows) -> site.limits().checkCount("the rows in groups of " + size, rows));
  }

  /** The id of each group. */
  @Override
  List<String> ids() {
    return members.keySet().stream().map(labels -> String.join("\t", labels)).toList();
  }

  private Census census() {
    double[] columns = new double[matrix().features()];
    IntStream.range(0, rows()).forEach(row -> Vectors.addTo(columns, 1, matrix().row(row)));
    return new Census(members.size(), columns);
  }

  private GroupedRows grouped() {
    if (grouped == null) {
      grouped =
          new GroupedRows(
              family,
              members.values().stream()
                  .map(rows -> matrix().select(rows.stream().mapToInt(row -> row).toArray()))
                  .toList());
    }
    return grouped;
  }
}
