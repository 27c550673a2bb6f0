package io.saddlemesh.runtime;

import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.storage.Folder;
import io.saddlemesh.storage.NoFolder;

/** An agent of a run in this JVM, with the folder for its checkpoints. */
public record LocalAgent(AgentSettings settings, Folder state) {
  /** An agent that keeps no checkpoint. */
  public static LocalAgent unrecorded(String name, Party party) {
    return new LocalAgent(AgentSettings.of(name, party), new NoFolder());
  }
}
