package io.saddlemesh.agent.study.kind;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.common.Hashes;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tests from sums whether two sites have the id of a group or a cluster in common. The sites hash
 * their ids into about as many bins as there are ids, and the root learns how many sites mark each
 * bin. The ids in a bin with one mark are cleared, and the others are hashed anew. A shared id is
 * never cleared.
 *
 * <p>So few bins tell the root about one bit of an id that it guesses: half of all wrong guesses
 * look just like ids that exist. Only a shared id is hashed so often that a guess can be confirmed.
 */
final class SharedIds {
  private static final int FEWEST_BINS = 32;

  /** Two different ids meet in so many rounds with a chance of 32⁻⁶, which is 1e-9. */
  private static final int FRUITLESS_ROUNDS = 6;

  /** A round's number of bins, and those that several sites marked, in rising order. */
  record Round(int bins, int[] shared) {}

  /** The rounds so far, of which some cleared no id, and the bins of the next; 0 at the end. */
  record Rounds(List<Round> earlier, int fruitless, int bins) {}

  static final Query<Rounds, Query.Vector> QUERY =
      Query.sum(
          "shared-ids",
          Rounds.class,
          Query.Vector.class,
          (site, rounds) -> marks(ModelPart.of(site).ids(), rounds));

  private SharedIds() {}

  /** Whether any is shared, of so many ids at all sites. */
  static boolean exist(Sites sites, long ids) {
    Rounds end =
        sites.iterate(
            new Rounds(List.of(), 0, (int) Math.max(FEWEST_BINS, ids)),
            rounds -> rounds.bins() == 0 || rounds.fruitless() == FRUITLESS_ROUNDS,
            rounds -> next(rounds, sites.ask(QUERY, rounds).values()));
    return end.bins() > 0;
  }

  private static Rounds next(Rounds rounds, double[] marks) {
    int[] shared = IntStream.range(0, marks.length).filter(bin -> marks[bin] > 1).toArray();
    int left = Arrays.stream(shared).map(bin -> (int) marks[bin]).sum();
    return new Rounds(
        Stream.concat(rounds.earlier().stream(), Stream.of(new Round(marks.length, shared)))
            .toList(),
        rounds.fruitless() + (Arrays.stream(marks).anyMatch(count -> count == 1) ? 0 : 1),
        left == 0 ? 0 : Math.max(FEWEST_BINS, left));
  }

  private static Query.Vector marks(List<String> ids, Rounds rounds) {
    double[] marks = new double[rounds.bins()];
    List<Round> earlier = rounds.earlier();
    for (String id : ids) {
      if (IntStream.range(0, earlier.size())
          .allMatch(
              k ->
                  Arrays.binarySearch(earlier.get(k).shared(), bin(id, k, earlier.get(k).bins()))
                      >= 0)) {
        marks[bin(id, earlier.size(), marks.length)] = 1;
      }
    }
    return new Query.Vector(marks);
  }

  private static int bin(String id, int round, int bins) {
    byte[] hash = Hashes.sha256().digest((round + " " + id).getBytes(UTF_8));
    return Math.floorMod(ByteBuffer.wrap(hash).getLong(), bins);
  }
}
