package io.saddlemesh.agent.study;

/** Why a site takes no part in one analysis. The message is for the site's owner alone. */
public final class SiteRefusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What the others are told after the site's name. It holds no count and no value. */
  final String told;

  /** The end of the message for all parties. It does not depend on the rows. */
  final String advice;

  SiteRefusal(String told, String detail) {
    this(told, detail, "");
  }

  private SiteRefusal(String told, String detail, String advice) {
    super(detail);
    this.told = told;
    this.advice = advice;
  }

  public SiteRefusal advising(String remedy) {
    return new SiteRefusal(told, String.valueOf(getMessage()), ". " + remedy);
  }
}
