import {
  renderSession,
  type SessionUpdate,
  sessionField,
  updateSession,
} from '../../formats/planning/debug/write';
import { FrontMatter } from '../../formats/text/frontMatter';
import { maskLeaks } from '../../model/files/leaks';
import { baseName, slug } from '../../model/planning/ids';
import type { Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { amend, create, put, record } from '../../runs/records';

export const slugOf = ({ path }: { path: string }) => baseName(path).replace(/\.md$/i, '');

/** One debug session. Nothing is kept in memory: every question goes to its file. */
export class DebugFile {
  constructor(
    private readonly context: RunContext,
    readonly path: string,
  ) {}

  static pathFor({ path, debugSessions }: Project, symptoms: string): string {
    const stem = slug(maskLeaks(symptoms), 40) || 'session';
    const taken = new Set(debugSessions.map(slugOf));
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}-${number}`;
    return `${path}/debug/${name}.md`;
  }

  async start(symptoms: string): Promise<void> {
    await this.context.store.edit(create(this.path, renderSession(symptoms, new Date())));
  }

  async text(): Promise<string> {
    return (await this.context.store.text(this.path)) ?? '';
  }

  async front(): Promise<FrontMatter> {
    return new FrontMatter(await this.text());
  }

  async cycles(): Promise<number> {
    return Number((await this.front()).text('cycles')) || 0;
  }

  async field(section: string, name: string): Promise<string> {
    return sessionField(await this.text(), section, name);
  }

  async update(update: SessionUpdate): Promise<void> {
    await this.context.store.edit(
      amend(this.path, (text) => maskLeaks(updateSession(text, update, new Date()))),
    );
  }

  /** Moves it to `resolved/`, and resolves to its new path. */
  async close(): Promise<string> {
    const path = this.path.replace(/[^/]*$/, 'resolved/$&');
    const text = updateSession(await this.text(), { status: 'resolved' }, new Date());
    await record(this.context, {
      key: 'resolved',
      edits: [put(path, text), put(this.path, null)],
      subject: `docs: resolve debug session ${slugOf(this)}`,
    });
    return path;
  }
}
