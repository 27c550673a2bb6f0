package io.saddlemesh.agent.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The union of the sites' sets of texts, from sums alone: an invertible Bloom lookup table
 * (Goodrich and Mitzenmacher, 2011). A text is the vector (1, hash, length, bytes), and a site adds
 * it to three cells that its hash chooses. A cell that is a multiple of one such vector gives that
 * text, which is then taken out of its other cells. Under masks, the root learns how many sites
 * have each text, and not which.
 */
final class TextUnion {
  /** The most bytes of a text: 2^8 words. */
  static final int LONGEST = 1024;

  private static final int LENGTH_CLASSES = 9;
  private static final int HASHES = 3;
  private static final int HEAD = 3;

  /** Sites mostly have the same texts, so the first table is no larger than for so many. */
  private static final int FIRST_GUESS = 64;

  /** A table of 16 MB holds tens of thousands of levels, and no model can have so many. */
  private static final long MOST_VALUES = 1 << 21;

  /** The number of texts of up to 1, 2, 4, ... words. */
  record Sizes(double[] counts) {}

  /** A table with so many cells for each hash. Its size also salts the hashes. */
  record Shape(int cells, int words) {
    int width() {
      return HEAD + words;
    }

    long values() {
      return (long) HASHES * cells * width();
    }
  }

  private record Attempt(Shape shape, boolean complete, List<String> texts, double[] sites) {}

  static final Query<Shape, Query.Vector> QUERY =
      Query.sum(
          "levels",
          Shape.class,
          Query.Vector.class,
          (site, shape) -> table(StudySite.of(site).texts(), shape));

  private TextUnion() {}

  static Sizes sizes(List<String> texts) {
    double[] counts = new double[LENGTH_CLASSES];
    for (String text : texts) {
      int words = (text.getBytes(UTF_8).length + Integer.BYTES - 1) / Integer.BYTES;
      counts[Integer.SIZE - Integer.numberOfLeadingZeros(words - 1)]++;
    }
    return new Sizes(counts);
  }

  /** The texts of all sites in order, with the number of sites that have each. */
  static Map<String, Long> collect(Sites sites, Sizes total) {
    int count = (int) Math.min(Vectors.l1Norm(total.counts()), FIRST_GUESS);
    int words =
        IntStream.range(0, LENGTH_CLASSES)
            .map(k -> total.counts()[k] > 0 ? 1 << k : 0)
            .max()
            .orElse(0);
    Attempt end =
        sites.iterate(
            new Attempt(new Shape(count + HASHES, words), count == 0, List.of(), new double[0]),
            Attempt::complete,
            last -> {
              if (last.shape().values() > MOST_VALUES) {
                throw new BadInputException("the factors have too many levels; is one an id?");
              }
              return decode(sites.ask(QUERY, last.shape()).values().clone(), last.shape());
            });
    Map<String, Long> texts = new TreeMap<>();
    end.texts().forEach(text -> texts.put(text, (long) end.sites()[texts.size()]));
    return texts;
  }

  private static Query.Vector table(List<String> texts, Shape shape) {
    if (shape.cells() < 1
        || shape.words() < 1
        || shape.words() > LONGEST
        || shape.values() > MOST_VALUES) {
      throw new RunFailedException(StudySite.NOT_ALLOWED);
    }
    double[] table = new double[(int) shape.values()];
    texts.forEach(text -> add(table, shape, text, 1));
    return new Query.Vector(table);
  }

  private static ByteBuffer digest(String text, Shape shape) {
    return ByteBuffer.wrap(Hashes.sha256().digest((shape.cells() + " " + text).getBytes(UTF_8)));
  }

  private static double[] vector(String text, Shape shape) {
    byte[] bytes = text.getBytes(UTF_8);
    ByteBuffer words = ByteBuffer.wrap(Arrays.copyOf(bytes, shape.words() * Integer.BYTES));
    double[] vector =
        Arrays.copyOf(new double[] {1, digest(text, shape).getInt(), bytes.length}, shape.width());
    for (int k = HEAD; k < vector.length; k++) {
      vector[k] = words.getInt();
    }
    return vector;
  }

  private static void add(double[] table, Shape shape, String text, double times) {
    double[] vector = vector(text, shape);
    ByteBuffer digest = digest(text, shape).position(Integer.BYTES);
    for (int hash = 0; hash < HASHES; hash++) {
      int cell = hash * shape.cells() + Math.floorMod(digest.getInt(), shape.cells());
      for (int k = 0; k < vector.length; k++) {
        table[cell * vector.length + k] += times * vector[k];
      }
    }
  }

  /** Empties the table as far as it can. If some is left, the next attempt has a larger one. */
  private static Attempt decode(double[] table, Shape shape) {
    Map<String, Long> found = new TreeMap<>();
    for (int before = -1; found.size() > before; ) {
      before = found.size();
      for (int at = 0; at < table.length; at += shape.width()) {
        String text = soleText(Arrays.copyOfRange(table, at, at + shape.width()), shape);
        if (text != null && found.putIfAbsent(text, (long) table[at]) == null) {
          add(table, shape, text, -table[at]);
        }
      }
    }
    return new Attempt(
        new Shape(2 * shape.cells(), shape.words()),
        Vectors.l1Norm(table) == 0,
        List.copyOf(found.keySet()),
        found.values().stream().mapToDouble(Long::doubleValue).toArray());
  }

  /** The text of a cell that holds just one, from any number of sites. */
  private static @Nullable String soleText(double[] cell, Shape shape) {
    double[] single = Arrays.stream(cell).map(sum -> sum / cell[0] + 0.0).toArray();
    ByteBuffer bytes = ByteBuffer.allocate(shape.words() * Integer.BYTES);
    Arrays.stream(single).skip(HEAD).forEach(word -> bytes.putInt((int) word));
    String text =
        new String(
            bytes.array(), 0, (int) Vectors.clamp(single[HEAD - 1], 0, bytes.capacity()), UTF_8);
    return cell[0] > 0 && Arrays.equals(single, vector(text, shape)) ? text : null;
  }
}
