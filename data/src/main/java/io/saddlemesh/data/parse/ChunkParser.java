package io.saddlemesh.data.parse;

import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.LineFault;

/** Turns chunks into rows. One thread uses one parser. */
interface ChunkParser {
  /** Reads every row of the chunk, or throws {@link LineFault} at the first bad one. */
  RowBlock parse(Chunk chunk);

  /** A parser of the same file for another thread. */
  ChunkParser fork();
}
