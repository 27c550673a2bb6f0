/**
 * R's model formulas and expressions, as far as they can be understood without rows. A formula
 * comes from another party, so it is parsed into a closed set of operations and never run as code.
 */
@NullMarked
package io.saddlemesh.formula;

import org.jspecify.annotations.NullMarked;
