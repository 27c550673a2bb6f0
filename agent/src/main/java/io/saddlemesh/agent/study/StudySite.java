package io.saddlemesh.agent.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One site in a study. It has one analysis of the plan open at a time, and answers for that alone.
 * Once it has refused that analysis, it holds nothing from which a query could be answered.
 */
public final class StudySite implements Stateful {
  public static final String NOT_ALLOWED =
      "the root asked for something that the open analysis does not allow";

  /** The marks of a refusal and a warning. Other texts are a variable's number, type and level. */
  static final String REFUSAL = "!";

  static final String WARNING = "?";

  /** The marks of a column that has none of its constants, and of one that seems miscoded. */
  static final String UNMATCHED = "=";

  static final String MISCODED = "~";

  static final String SEPARATOR = "\t";

  /** A factor with more levels than a model can have columns is an id. */
  private static final int MOST_LEVELS = 2_000;

  /** A fault is cut to so many bytes, which with its mark fit a {@link TextUnion}. */
  private static final int LONGEST_FAULT = 1_000;

  /** The analysis with this place in the order of the run. */
  record Which(int index) {}

  /** The answer to a step that a site may refuse. The root then collects the texts. */
  public record Readiness(long sitesWithRows, TextUnion.Sizes texts) {}

  private record Saved(int open, boolean accepted, List<String> texts, List<Fit> fits) {}

  /** The answer of an earlier model, from which the site works out its own rows' fitted values. */
  record Fit(String analysis, FormulaCoding coding, double[] x) {}

  static final Query<Fit, Query.Nothing> FITTED =
      Query.notice("fitted", Fit.class, (site, fit) -> of(site).learn(fit));

  static final Query<Which, Readiness> OPEN =
      Query.sum(
          "analysis", Which.class, Readiness.class, (site, which) -> of(site).open(which.index()));

  private final String name;
  private final StudyTable table;
  private final StudyLimits limits;
  private final List<Analysis.Named> analyses;
  private final Consumer<String> log;
  private final Site site = Site.holding(this);
  private final Map<String, Fit> fits = new LinkedHashMap<>();
  private DataFrame frame;
  private int open = -1;
  private Analysis.@Nullable Part part;
  private List<String> texts = List.of();

  /** The log tells the site's owner why it refused an analysis. */
  public StudySite(
      String name,
      StudyTable table,
      StudyLimits limits,
      List<Analysis.Named> analyses,
      Consumer<String> log) {
    this.name = name;
    this.table = table;
    this.limits = limits;
    this.analyses = analyses;
    this.log = log;
    frame = table.frame();
  }

  public static StudySite of(Site site) {
    return site.held(StudySite.class);
  }

  /** The part of the open analysis, which must be of this type and not refused. */
  public static <P extends Analysis.Part> P part(Site site, Class<P> type) {
    Analysis.Part part = of(site).part;
    if (!type.isInstance(part)) {
      throw new RunFailedException(NOT_ALLOWED);
    }
    return type.cast(requireNonNull(part));
  }

  /** The site as the solvers' queries see it. */
  public Site site() {
    return site;
  }

  /** The site's table, with the fitted values that the analyses so far have needed. */
  public DataFrame table() {
    return frame;
  }

  public StudyLimits limits() {
    return limits;
  }

  List<String> texts() {
    return texts;
  }

  private void learn(Fit fit) {
    Analysis.Named earlier =
        analyses.stream()
            .limit(open + 1L)
            .filter(each -> each.name().equals(fit.analysis()) && each.analysis().hasFitted())
            .findFirst()
            .orElseThrow(() -> new RunFailedException(NOT_ALLOWED));
    if (fits.putIfAbsent(fit.analysis(), fit) == null) {
      frame =
          frame.withFitted(fit.analysis(), earlier.analysis().fitted(frame, fit.coding(), fit.x()));
    }
  }

  Analysis analysis() {
    return analyses.get(open).analysis();
  }

  /** Reports a column that seems miscoded. The details go only to the owner of the rows. */
  void doubt(String column, String details) {
    boolean own = table.consent().isOrganisers();
    if (!own) {
      log.accept("warning: analysis " + analyses.get(open).name() + ": this site " + details);
    }
    String text = MISCODED + cut(column + SEPARATOR + (own ? name + " " + details : ""));
    texts = Stream.concat(texts.stream(), Stream.of(text)).distinct().toList();
  }

  private Readiness open(int index) {
    if (index <= open || index >= analyses.size()) {
      throw new RunFailedException(NOT_ALLOWED);
    }
    open = index;
    part = null;
    site.take(null);
    return attempt(
        () -> {
          Analysis analysis = analyses.get(index).analysis();
          analysis.expressions().forEach(this::requireColumns);
          Analysis.Part opened = analysis.openAt(this);
          texts = new ArrayList<>(textsOf(opened.codings()));
          opened.warnings().stream()
              .distinct()
              .forEach(warning -> texts.add(WARNING + cut(warning)));
          new CodeComparison(this, opened)
              .unmatched()
              .forEach(column -> texts.add(UNMATCHED + cut(column)));
          part = opened;
        });
  }

  private void requireColumns(Expression expression) {
    for (String column : table().rows() == 0 ? Set.<String>of() : expression.columns()) {
      try {
        Expression.column(column).requireColumns(table().names());
      } catch (BadInputException e) {
        throw new SiteRefusal(
            "has no column '" + column + "'", "its columns are " + Text.list(table().names(), 40));
      }
    }
  }

  private static List<String> textsOf(List<FormulaCoding.Variable> codings) {
    List<String> texts = new ArrayList<>();
    for (int k = 0; k < codings.size(); k++) {
      String head = k + SEPARATOR + codings.get(k).type();
      List<String> levels = codings.get(k).levels();
      texts.add(head);
      levels.forEach(level -> texts.add(head + SEPARATOR + level));
      if (levels.size() > MOST_LEVELS) {
        throw new BadInputException(
            "a factor has " + Text.count(levels.size(), "level") + "; is it an id?");
      }
    }
    if (texts.stream().anyMatch(text -> text.getBytes(UTF_8).length > TextUnion.LONGEST)) {
      throw new BadInputException("a level has about a thousand bytes or more; is it free text?");
    }
    return texts;
  }

  /** Takes a step in the open analysis. A broken limit or a fault in the rows refuses it. */
  public Readiness attempt(Runnable step) {
    texts = List.of();
    try {
      step.run();
    } catch (SiteRefusal e) {
      refuse(e.told + e.advice, e.told + ": " + e.getMessage() + e.advice);
    } catch (BadInputException e) {
      // The message may quote a row.
      refuse(
          "cannot compute it from its rows; its own output says why",
          "cannot compute it: " + e.getMessage());
    }
    return new Readiness(part != null && part.rows() > 0 ? 1 : 0, TextUnion.sizes(texts));
  }

  private void refuse(String told, String inFull) {
    part = null;
    site.take(null);
    boolean own = table.consent().isOrganisers();
    if (!own) {
      log.accept("analysis " + analyses.get(open).name() + ": this site " + inFull);
    }
    texts = List.of(REFUSAL + cut(name + SEPARATOR + (own ? inFull : told)));
  }

  private static String cut(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return new String(bytes, 0, Math.min(bytes.length, LONGEST_FAULT), UTF_8);
  }

  @Override
  public void save(StateWriter out) {
    out.putRecord(new Saved(open, part != null, texts, List.copyOf(fits.values())));
    if (part != null) {
      part.save(out);
    }
  }

  /** The limits are checked again, since the owner may have raised them. */
  @Override
  public void restore(StateReader in) {
    Saved saved = in.getRecord(Saved.class);
    open = saved.open();
    texts = saved.texts();
    saved.fits().forEach(this::learn);
    try {
      if (saved.accepted()) {
        part = analysis().openAt(this);
        part.restore(in);
      }
    } catch (SiteRefusal e) {
      throw new BadInputException("this site now " + e.told + ", in the analysis under way", e);
    }
  }
}
