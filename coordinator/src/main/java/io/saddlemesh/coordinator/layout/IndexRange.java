package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.protocol.layout.Offer;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The range of the agents' LIBSVM indices.
 *
 * @param first the index of the first feature, in every file that does not settle its own
 */
record IndexRange(int first, int features) {
  /** Indices count from 0 if they do at any agent, and from 1 otherwise. */
  static IndexRange agree(List<SiteSchema> sites) {
    SiteSchema zero = widest(sites, 0);
    SiteSchema one = widest(sites, 1);
    int first = zero == null ? 1 : 0;
    long features = 0;
    for (SiteSchema site : sites) {
      Offer.Data data = site.data();
      boolean open = data.firstIndex() < 0;
      if (open && zero != null && data.highestIndex() >= 0) {
        requireZeroBased(site, zero, one);
      }
      features = Math.max(features, data.highestIndex() + 1L - (open ? first : data.firstIndex()));
    }
    return new IndexRange(first, Layouts.checked(features, "the LIBSVM indices give"));
  }

  /** Of the agents known to count from the given index, the one that reaches highest. */
  private static @Nullable SiteSchema widest(List<SiteSchema> sites, int firstIndex) {
    SiteSchema widest = null;
    for (SiteSchema site : sites) {
      if (site.data().firstIndex() == firstIndex
          && (widest == null || site.data().highestIndex() > widest.data().highestIndex())) {
        widest = site;
      }
    }
    return widest;
  }

  /** Refuses to take a file for zero-based when there is a sign that it is not. */
  private static void requireZeroBased(SiteSchema site, SiteSchema zero, @Nullable SiteSchema one) {
    String remedy = "; set `first-index: 0` or `first-index: 1` in the data of " + site.name();
    if (one != null) {
      throw new BadInputException(
          "LIBSVM indices count from 0 at %s and from 1 at %s, and those of %s could do either%s"
              .formatted(zero.name(), one.name(), site.name(), remedy));
    }
    int highest = zero.data().highestIndex();
    if (site.data().lowestIndex() == 1 && site.data().highestIndex() == highest + 1) {
      throw new BadInputException(
          "LIBSVM indices run from 0 to %s at %s, but from 1 to %s at %s, as if the same features were numbered differently%s"
              .formatted(highest, zero.name(), highest + 1, site.name(), remedy));
    }
  }

  /**
   * Each feature's index and then the given names. They are made on demand, as there may be
   * millions.
   *
   * @param dimension a stated one, which may leave room for indices that no row happens to use
   */
  List<String> names(List<String> last, int dimension) {
    int count = Math.max(features, dimension - last.size());
    return new AbstractList<>() {
      @Override
      public String get(int variable) {
        return Objects.checkIndex(variable, size()) < count
            ? Integer.toString(first + variable)
            : last.get(variable - count);
      }

      @Override
      public int size() {
        return count + last.size();
      }
    };
  }
}
