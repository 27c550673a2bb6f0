package io.saddlemesh.agent.study;

/** Why a site takes no part in one analysis. The message is for the site's owner alone. */
final class SiteRefusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What the others are told after the site's name. It holds no count and no value. */
  final String told;

  SiteRefusal(String told, String detail) {
    super(detail);
    this.told = told;
  }
}
