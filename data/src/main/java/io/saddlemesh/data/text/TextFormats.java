package io.saddlemesh.data.text;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.TextFiles;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Names the text formats that hold data but are neither tables nor LIBSVM. */
public final class TextFormats {
  /** Room for the comments that describe a data set above its ARFF header. */
  public static final int LOOKED_AT = 1 << 16;

  private static final String[][] FORMATS = {
    {
      "(?im)^[ \\t]*+@(relation|attribute)\\s",
      "an ARFF file; export it as CSV, with Weka's Save button or `java weka.core.converters.CSVSaver`"
    },
    {
      "\\A[\\s\\[]*+\\{\\s*+\"[^\"]*+\"\\s*+:|\\A\\s*+\\[\\s*+\\[|\\A\\s*+\\[[-\\d\\s.]++,",
      "JSON; export it as CSV, for example with pandas: `read_json(FILE).to_csv(OUT, index=False)`"
    },
    {"(?i)\\A\\s*+<(\\?xml|!doctype|html|table)", "XML or HTML; export the table as CSV"}
  };

  private TextFormats() {}

  /** Refuses a file that starts with these bytes if it is in one of the formats. */
  public static void refuse(Path file, byte[] start) {
    String text = TextFiles.decode(start, 0, start.length);
    for (String[] format : FORMATS) {
      if (Pattern.compile(format[0]).matcher(text).find()) {
        throw new BadInputException(file + ": cannot read this file: it is " + format[1]);
      }
    }
  }
}
