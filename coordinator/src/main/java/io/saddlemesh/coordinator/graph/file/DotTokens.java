package io.saddlemesh.coordinator.graph.file;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits Graphviz's DOT language into names and punctuation, and passes over its comments. */
final class DotTokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s++|//.*+|#.*+|--|->|-?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?(?![\\w\\P{ASCII}])|[\\w\\P{ASCII}]++|(?s:.)");

  /** What a token is: a quoted text is never a keyword or punctuation. */
  enum TokenType {
    WORD,
    QUOTED,
    MARK,
    END,
    UNCLOSED
  }

  record Token(TokenType type, String text, int line) {
    boolean is(String wanted) {
      return type != TokenType.QUOTED && text.equalsIgnoreCase(wanted);
    }

    boolean isName() {
      return type == TokenType.WORD || type == TokenType.QUOTED;
    }
  }

  private final String text;
  private final Matcher matcher;
  private int at;
  private int line = 1;

  DotTokens(String text) {
    this.text = text;
    this.matcher = TOKEN.matcher(text);
  }

  Token next() {
    while (at < text.length()) {
      int start = at;
      int startLine = line;
      int end = endOfToken();
      if (end < 0) {
        at = text.length();
        return new Token(TokenType.UNCLOSED, text.substring(start, start + 1), line);
      }
      for (; at < end; at++) {
        line +=
            text.charAt(at) == '\n' || (text.charAt(at) == '\r' && !text.startsWith("\n", at + 1))
                ? 1
                : 0;
      }
      String token = text.substring(start, end);
      char first = token.charAt(0);
      if (first == '"' || first == '<') {
        String inner = token.substring(1, token.length() - 1);
        return new Token(
            TokenType.QUOTED, inner.replaceAll("\\\\\\R", "").replace("\\\"", "\""), startLine);
      }
      if (!token.isBlank() && first != '#' && !token.startsWith("//") && !token.startsWith("/*")) {
        char last = token.charAt(token.length() - 1);
        boolean word =
            Character.isLetterOrDigit(last)
                || last == '_'
                || last > 127
                || (last == '.' && token.length() > 1);
        return new Token(word ? TokenType.WORD : TokenType.MARK, token, startLine);
      }
    }
    return new Token(TokenType.END, "", line);
  }

  /** Where the token that starts here ends; -1 if it is never closed. */
  private int endOfToken() {
    if (text.startsWith("/*", at)) {
      int close = text.indexOf("*/", at + 2);
      return close < 0 ? -1 : close + 2;
    }
    if (text.charAt(at) == '"') {
      int end = at + 1;
      while (end < text.length() && text.charAt(end) != '"') {
        end += text.charAt(end) == '\\' ? 2 : 1;
      }
      return end < text.length() ? end + 1 : -1;
    }
    if (text.charAt(at) == '<') {
      for (int end = at, depth = 0; end < text.length(); end++) {
        depth += text.charAt(end) == '<' ? 1 : text.charAt(end) == '>' ? -1 : 0;
        if (depth == 0) {
          return end + 1;
        }
      }
      return -1;
    }
    return matcher.find(at) ? matcher.end() : -1;
  }
}
