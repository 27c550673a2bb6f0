/** Likelihoods that couple several linear predictors: multinomial and Cox. */
@NullMarked
package io.saddlemesh.optim.model.likelihood;

import org.jspecify.annotations.NullMarked;
