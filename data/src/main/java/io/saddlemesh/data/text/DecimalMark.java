package io.saddlemesh.data.text;

/** What stands between a number's whole part and its fraction. */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.'),
  /** Nothing has settled it: points are read as such, and a number like 1,234 is refused. */
  UNSETTLED('.', ',');

  public final byte symbol;
  final char thousands;

  DecimalMark(char symbol, char thousands) {
    this.symbol = (byte) symbol;
    this.thousands = thousands;
  }
}
