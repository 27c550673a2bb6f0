package io.saddlemesh.coordinator.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayoutsTest {
  private static final Map<String, String> MODEL =
      Map.of("loss", "logistic", "l2", "1", "intercept", "true");

  private static Layout agree(Offer... offers) {
    return agreement(offers).layout();
  }

  private static Agreement agreement(Offer... offers) {
    Map<String, Offer> named = new LinkedHashMap<>();
    for (Offer offer : offers) {
      named.put(List.of("ann", "bob", "cy").get(named.size()), offer);
    }
    return Layouts.agree(named);
  }

  private static void assertRefused(String cause, Offer ann, Offer bob) {
    assertThatThrownBy(() -> agree(ann, bob))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("ann", "bob", cause);
  }

  private static List<String> list(String words) {
    return words.isEmpty() ? List.of() : List.of(words.split(","));
  }

  /** Columns are written as {@code a} or, with levels, as {@code site:north:south}. */
  private static Offer table(String columns, String labels, String positive) {
    List<Offer.Column> parsed = new ArrayList<>();
    for (String column : list(columns)) {
      List<String> parts = List.of(column.split(":"));
      parsed.add(new Offer.Column(parts.get(0), parts.size() > 1, parts.subList(1, parts.size())));
    }
    return new Offer(
        0,
        new Offer.Data(
            MODEL,
            false,
            parsed,
            -1,
            -1,
            list(labels),
            Coding.DEFAULT.withPositives(list(positive)),
            -1,
            true,
            false,
            Design.NONE));
  }

  private static Offer table(String columns) {
    return table(columns, "0,1", "");
  }

  private static Offer labels(String labels, String positive) {
    return table("a", labels, positive);
  }

  private static Offer libsvm(int lowest, int highest, int first) {
    return new Offer(
        0,
        new Offer.Data(
            MODEL,
            true,
            List.of(),
            lowest,
            highest,
            list("0,1"),
            Coding.DEFAULT,
            first,
            true,
            false,
            Design.NONE));
  }

  private static Offer noRows(Map<String, String> model) {
    return new Offer(
        0,
        new Offer.Data(
            model,
            false,
            List.of(),
            -1,
            -1,
            List.of(),
            Coding.DEFAULT,
            -1,
            false,
            false,
            Design.NONE));
  }

  @Test
  void anyAgentMayFixTheDimensionAndScalarsGiveOne() {
    assertThat(agree(new Offer(0, null), new Offer(3, null))).isEqualTo(Layout.numbered(3));
    assertThat(agree(new Offer(0, null))).isEqualTo(Layout.numbered(1));
    assertRefused("dimension", new Offer(2, null), new Offer(3, null));
    assertRefused("dimension", table("a,b"), new Offer(2, null));
    assertThatThrownBy(() -> agree(new Offer(Integer.MAX_VALUE, null)))
        .hasMessageContaining("limit");
  }

  @Test
  void columnsMatchByNameAndLevelsAreUnited() {
    assertThat(agree(table("Age,site:south:10,bmi"), table("BMI ,Site:north:South:9,age")).names())
        .containsExactly(
            "Age", "site=9", "site=10", "site=north", "site=South", "bmi", "intercept");
  }

  @Test
  void namesStayDistinct() {
    assertThat(agree(table("t,T,intercept"), table("T,intercept,t")).names())
        .containsExactly("t", "T", "intercept (column)", "intercept");
    assertRefused("only ann has T", table("t,T"), table("t"));
  }

  @Test
  void differentColumnsOrFormatsAreRefused() {
    assertRefused("only ann has b; only bob has c", table("a,b"), table("c,a"));
    assertRefused("categorical at bob", table("a"), table("a:1:2"));
    assertRefused("LIBSVM", table("a"), libsvm(1, 1, -1));
  }

  @Test
  void agentsWithoutDataJoinButSomeoneNeedsRows() {
    assertThat(agree(noRows(MODEL), new Offer(3, null), libsvm(1, 2, -1)).names())
        .containsExactly("1", "2", "intercept");
    assertThatThrownBy(() -> agree(noRows(MODEL))).hasMessageContaining("no agent has any rows");
  }

  @Test
  void modelsMustBeTheSame() {
    assertRefused(
        "`l2` is 1 at ann, but 2 at bob",
        table("a"),
        noRows(Map.of("loss", "logistic", "l2", "2", "intercept", "true")));
  }

  @Test
  void libsvmIndicesCountFromZeroIfTheyDoAnywhere() {
    assertThat(agree(libsvm(1, 2, -1), libsvm(2, 3, -1)).names())
        .containsExactly("1", "2", "3", "intercept");
    assertThat(agree(libsvm(1, 3, -1), libsvm(0, 1, 0)).names())
        .containsExactly("0", "1", "2", "3", "intercept");
    assertThat(agree(libsvm(1, 2, -1), new Offer(5, null)).dimension()).isEqualTo(5);
  }

  @Test
  void indicesThatLookShiftedNeedASetting() {
    assertRefused("first-index", libsvm(0, 12, 0), libsvm(1, 13, -1));
    assertThat(agree(libsvm(0, 12, 0), libsvm(1, 13, 1)).dimension()).isEqualTo(14);
    assertThat(agree(libsvm(0, 12, 0), libsvm(1, 13, 0)).dimension()).isEqualTo(15);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          +1,-1     | 1.0     | ''  | 1    | -1
          10        | 9       | ''  | 10   | 9
          yes,no    | No,Yes  | ''  | Yes  | No
          <=5K,>5K  | >5K.    | ''  | >5K  | <=5K
          ａ,b       | a       | ''  | b    | a
          false     | true    | ''  | true | false
          b,g       | b       | B   | b    | g
          1,2,3     | 4,5     | 2   | 2    | ''
          cat,dog   | dog,eel | cat | cat  | ''
          """)
  void settlesTheClasses(String ann, String bob, String named, String positive, String negative) {
    Layout.Data data = agree(labels(ann, ""), labels(bob, named)).data();
    assertThat(List.of(data.coding().positiveName(), data.negative()))
        .containsExactly(positive, negative);
  }

  @Test
  void labelsThatDoNotAgreeAreRefused() {
    assertRefused("`positive`", labels("0,1", ""), labels("-1,1", ""));
    assertRefused(
        "`positive` is '0' at ann, but '1' at bob", labels("0,1", "0"), labels("0,1", "1"));
    assertRefused("labels", labels("no,yes", "yes"), labels("1", ""));
    assertRefused("labels", labels("no,yes", "yes"), labels("n,y", "yes"));
    assertThatThrownBy(() -> agree(labels("no,yes", "ja")))
        .hasMessageContainingAll("'ja'", "no, yes");
    assertThatThrownBy(() -> agree(labels("1", "1"), labels("1.0", "1")))
        .hasMessageContaining("two classes");
  }

  @ParameterizedTest
  @CsvSource({"+,-", "+ve,-ve", "HIV+,HIV-", "(+),(−)"})
  void thePlusOfTwoSignsIsPositive(String plus, String minus) {
    Agreement agreement = agreement(labels(minus + "," + plus, ""));
    assertThat(agreement.classes()).isEqualTo("'%s' is +1, '%s' is -1", plus, minus);
    assertThat(agreement.notes()).isEmpty();
  }

  @Test
  void aClassThatIsPositiveOnlyByTheAlphabetGivesAWarning() {
    assertThat(agreement(labels("case,control", "")).notes())
        .singleElement()
        .asString()
        .startsWith("warning: 'control'");
    assertThat(agreement(labels("case,control", "case")).notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'0,1,None', 1",
    "'0,1,9', 1",
    "'no,yes,Y', yes",
    "'no,yes,unknown', yes",
    "'no,yes,-99', yes"
  })
  void aNegativeLabelThatMayMeanSomethingElseGivesAWarning(String labels, String positive) {
    assertThat(agreement(labels(labels, positive)).notes())
        .singleElement()
        .asString()
        .startsWith(
            "warning: '"
                + labels.substring(labels.lastIndexOf(',') + 1)
                + "' is in the negative class");
  }

  @Test
  void oneClassAgainstTheRestGivesNoWarning() {
    assertThat(agreement(labels("0,1,2,3,4,5,6,7,8,9", "3")).notes()).isEmpty();
    assertThat(agreement(labels("red,green,blue", "red")).notes()).isEmpty();
  }

  @Test
  void severalLabelsMayBePositive() {
    assertThat(agreement(labels("0,1,2", "2,1"), labels("0,1,2", "1,2")).classes())
        .isEqualTo("'1', '2' are +1, '0' is -1");
    assertThat(agreement(labels("0,1", "1,7")).notes())
        .singleElement()
        .asString()
        .contains("warning", "a row with '7'");
    assertRefused("`positive`", labels("0,1,2", "1,2"), labels("0,1,2", "1"));
    assertThatThrownBy(() -> agree(labels("1,2", "1,2"))).hasMessageContaining("two classes");
  }

  @Test
  void valuesThatDoNotLineUpGiveAWarningWithBothAgents() {
    assertThat(agreement(labels("0,1", "1"), labels("1,2", "1")).notes())
        .singleElement()
        .asString()
        .startsWith("warning")
        .contains("0, 1 at ann", "1, 2 at bob");
    assertThat(agreement(table("sex:F:M"), table("sex:F:M"), table("sex:F:Male")).notes())
        .singleElement()
        .asString()
        .startsWith("warning")
        .contains("'sex'", "F, M at ann, bob", "F, Male at cy");
  }

  @Test
  void anAgentThatOnlyLacksAValueGivesNoWarning() {
    assertThat(agreement(labels("0", ""), labels("0,1", "")).notes()).isEmpty();
    assertThat(agreement(table("c:a"), table("c:a:b")).notes())
        .containsExactly("the levels of column 'c' include b at bob, but not at ann");
  }

  @Test
  void spellingMustBeTheSameEverywhere() {
    Coding exact = new Coding(List.of(), List.of(), true);
    Offer bob =
        new Offer(
            0,
            new Offer.Data(
                MODEL, true, List.of(), 1, 2, list("0,1"), exact, -1, true, false, Design.NONE));
    assertRefused("`spelling` is exact at bob", libsvm(1, 2, -1), bob);
  }
}
