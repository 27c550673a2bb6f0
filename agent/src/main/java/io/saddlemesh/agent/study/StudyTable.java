package io.saddlemesh.agent.study;

import io.saddlemesh.data.frame.DataFrame;

/**
 * What a party brings to a study: its table, which is read once for all analyses, and its consent.
 *
 * @param fingerprint a hash of the file and of how it is read
 */
public record StudyTable(DataFrame frame, Consent consent, String fingerprint) {}
