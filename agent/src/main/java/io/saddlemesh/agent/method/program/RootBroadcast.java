package io.saddlemesh.agent.method.program;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;

/** A record that the root tells all agents, and that each keeps in its checkpoints. */
final class RootBroadcast<R extends Record> {
  private static final class Latest implements RecordState<Record> {
    private Record content;

    Latest(Record content) {
      this.content = content;
    }

    @Override
    public Record state() {
      return content;
    }

    @Override
    public void resume(Record state) {
      content = state;
    }
  }

  private final Class<R> type;
  private final Site.Workspace<Latest> workspace;
  private final Query<R, Query.Nothing> notice;

  /** The name is that of the workspace, and the subject that of the notice in the audit log. */
  RootBroadcast(String name, String subject, Class<R> type, R initial) {
    this.type = type;
    workspace = new Site.Workspace<>(name, Latest.class, site -> new Latest(initial));
    notice = Query.notice(subject, type, this::set);
  }

  Query<R, Query.Nothing> notice() {
    return notice;
  }

  /** What an agent was last told. */
  R at(Site site) {
    return type.cast(site.open(workspace).state());
  }

  /** Changes it at one agent alone. */
  void set(Site site, R content) {
    site.open(workspace).resume(content);
  }
}
