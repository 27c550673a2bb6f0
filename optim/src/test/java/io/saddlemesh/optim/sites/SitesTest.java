package io.saddlemesh.optim.sites;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SitesTest {
  record Amount(double value) {}

  private final LocalSites agents = new LocalSites(3, false, agent -> null);
  private final List<Double> answered = new ArrayList<>();

  /** Its total is three times the question. */
  private final Query<Amount, Amount> echo =
      Query.sum(
          "echo",
          Amount.class,
          Amount.class,
          (site, asked) -> {
            answered.add(asked.value());
            return asked;
          });

  private Amount tripleUntil(Sites sites, double limit) {
    return sites.iterate(new Amount(1), n -> n.value() >= limit, n -> sites.ask(echo, n));
  }

  @Test
  void eachQuestionIsAskedOnceHoweverOftenTheAlgorithmIsReplayed() {
    Amount result = agents.run(sites -> sites.ask(echo, sites.ask(echo, new Amount(1))));
    assertThat(result.value()).isEqualTo(9);
    assertThat(answered).containsExactly(1.0, 1.0, 1.0, 3.0, 3.0, 3.0);
  }

  @Test
  void questionsSentTogetherShareAnAllReduce() {
    double sum =
        agents.run(
            sites -> {
              Pending<Amount> first = sites.send(echo, new Amount(1));
              return sites.ask(echo, new Amount(10)).value() + first.get().value();
            });
    assertThat(sum).isEqualTo(33);
    assertThat(agents.allReduces).isOne();
  }

  @Test
  void forkedLoopsTakeAsManyAllReducesAsTheLongest() {
    double sum =
        agents.run(
            sites -> {
              Pending<Amount> brief = sites.fork(() -> tripleUntil(sites, 9));
              return tripleUntil(sites, 243).value() + brief.get().value();
            });
    assertThat(sum).isEqualTo(252);
    assertThat(agents.allReduces).isEqualTo(5);
  }

  @Test
  void onlyTheCurrentIterationIsReplayed() {
    List<Double> begun = new ArrayList<>();
    agents.run(
        sites ->
            sites.iterate(
                new Amount(1),
                n -> n.value() >= 27,
                n -> {
                  begun.add(n.value());
                  return sites.ask(echo, n);
                }));
    assertThat(begun).containsExactly(1.0, 1.0, 3.0, 3.0, 9.0, 9.0);
  }

  @Test
  void onlyTheIterationThatWaitsExplainsItself() {
    List<String> diagnoses = new ArrayList<>();
    agents.run(
        sites ->
            sites.iterate(
                new Amount(1),
                n -> n.value() >= 9,
                n -> {
                  sites.explain(() -> "At " + n.value() + ".");
                  diagnoses.add(sites.diagnosis());
                  return sites.ask(echo, n);
                }));
    assertThat(diagnoses).containsExactly("At 1.0.", "At 1.0.", "At 3.0.", "At 3.0.");
  }

  @Test
  void aFinishedPartIsNotRunAgain() {
    List<String> runs = new ArrayList<>();
    agents.run(
        sites -> {
          sites.once(Amount.class, () -> new Amount(runs.add("part") ? 1 : 0));
          return tripleUntil(sites, 27);
        });
    assertThat(runs).hasSize(1);
  }
}
