import { frontmatterNode, isRecord, paths, Source, UserError } from '@kblint/core';
import { newUlid } from '@kblint/formatters';
import { nextDisplayId, selectEntries } from '@kblint/knowledge';
import { entryRoot, writeEntry } from '@kblint/markspec';
import type { Project } from '@kblint/project';
import { freePathOfKey, pathOfKey } from '../notes/note-paths.ts';
import { noteSettings, requireNamed } from '../notes/notes-config.ts';
import { commonVariables, fillTemplate, type Variables } from '../notes/templates.ts';
import { asBlock, bodyOf, stacked } from '../passages/blocks.ts';
import { Passage } from '../passages/passage.ts';
import { cleanTitle, inexpressible, noteText, titleSource } from '../passages/writing.ts';
import { Draft } from '../plan/draft.ts';
import { finish } from '../plan/finish.ts';
import { confine } from '../plan/guards.ts';
import type { Plan, PlanOptions } from '../plan/plan.ts';
import { homeOfPages, newPageAt } from '../site/pages.ts';
import { insertion } from './edit-blocks.ts';
import { withFrontMatter } from './edit-front-matter.ts';

export const NEW_OPTIONS = {
  template: { value: 'NAME', help: 'A template from notes.templates in the config' },
  key: {
    value: 'TEMPLATE',
    help: "The note's path, as guides/{{slug}} or faq.adoc; by default, the template's key or {{slug}}",
  },
  content: { value: 'TEXT', help: 'The source text below the title' },
  entry: {
    value: 'TYPE',
    help: "Make a MarkSpec entry with the next display id of this profile's type, or of a series such as SRS_PMP",
  },
  scope: { value: 'WORD', help: "The {scope} in the pattern of the entry's type" },
  in: { value: 'ADDRESS', help: 'The document or section that the entry goes into, and that an expected hash is of' },
} as const;
type NewNoteOptions = PlanOptions<Omit<typeof NEW_OPTIONS, 'entry' | 'scope' | 'in'>>;

interface NewEntryOptions extends PlanOptions {
  /** This is a type of the profile, or the start of the display id, such as `SRS_PMP`. */
  series: string;
  scope?: string;
  /** This is the document or section that the entry is added to. A document that does not exist is made. */
  address: string;
  content?: string;
}

/** This matches the value in `title: {{title}}` and in `title: "{{title}}"`. */
const TITLE_AS_VALUE = /(?<=: )(["']?)\{\{ ?title ?\}\}\1$/gm;

/** Returns the text of a note at `path`. A template without `{{content}}` gets the content at its end. */
export async function noteFromTemplate(
  draft: Draft,
  path: string,
  template: string | undefined,
  variables: Variables,
  content: Passage,
): Promise<Passage> {
  const { language } = (await draft.project.requireSetUp(path)).settings;
  const body = asBlock(content);
  const slot = body.text && '{{content}}';
  let text = template === undefined ? noteText(language, '{{title}}', slot) : new Source(template).text;
  if (slot && !/\{\{ ?content ?\}\}/.test(text)) text = `${text.trimEnd()}\n\n${slot}`;
  const title = variables.get('title') ?? '';
  const matterEnd = text.startsWith('---\n') ? text.indexOf('\n---', 3) + 1 : 0;
  // In front matter, a value that stands alone is quoted as YAML needs it.
  const matter = text.slice(0, matterEnd).replace(TITLE_AS_VALUE, '{{title.quoted}}');
  const inMatter = new Map([...variables, ['title.quoted', JSON.stringify(title)]]);
  const inBody = new Map<string, string | Passage>([
    ...variables,
    ['title', await titleSource(draft, path, title)],
    ['content', body.slice(0, body.text.length - 1)],
  ]);
  return asBlock(Passage.join([...fillTemplate(matter, inMatter), ...fillTemplate(text.slice(matterEnd), inBody)]));
}

/** Plans a new note. A name that is taken gets a number. */
export async function planNewNote(project: Project, title: string, options: NewNoteOptions = {}): Promise<Plan> {
  const draft = await Draft.begin(project, options);
  const settings = await noteSettings(project);
  const template =
    options.template === undefined
      ? settings.templates.get('default')
      : requireNamed(settings, 'templates', options.template);
  const variables = commonVariables(cleanTitle(title), settings.dateFormat);
  const configured = options.key === undefined ? template?.key : undefined;
  const given = options.key ?? configured;
  const home = await homeOfPages(project);
  const folder = configured ? settings.folder : given === undefined ? (home?.folder ?? project.cwd) : project.cwd;
  const key = { template: given ?? '{{slug}}', folder, variables, extension: home?.extension ?? '.md' };
  const asked = await pathOfKey(draft, key);
  const { model, page } = await newPageAt(project, asked, cleanTitle(title));
  const extension = model ? paths.extension(model) : key.extension;
  const pageKey = { ...key, template: given ?? page?.key ?? key.template, extension };
  const path = await freePathOfKey(draft, pageKey, page !== undefined);
  const source = await draft.parse(path, new Source(options.content ?? '').text);
  const bringsMatter = frontmatterNode(source) !== undefined && isRecord(source.frontmatter);
  const content = Passage.fresh(source.text.slice(bringsMatter ? bodyOf(source).start : 0));
  const own = template?.content ?? (page?.showsTitle ? '' : undefined);
  const text = await noteFromTemplate(draft, path, own, variables, content);
  const hasMatter = /^(?:---|\+\+\+)\n/.test(text.text);
  const note = page && !hasMatter ? stacked([Passage.fresh(page.frontMatter), text]) : text;
  draft.create(path, bringsMatter ? await withFrontMatter(draft, source, note) : note);
  if (page) draft.pagesToList.push({ path, title: cleanTitle(title) });
  else if (home && !paths.isInside(home.folder, path))
    draft.notices.add(
      `${project.relative(path)} lies outside ${project.relative(home.folder)}, so it may be no page of the site.`,
    );
  return finish(draft, [path]);
}

/** Plans a MarkSpec entry with the next display id of its series, and a ULID. */
export async function planNewEntry(project: Project, title: string, options: NewEntryOptions): Promise<Plan> {
  const draft = await Draft.begin(project, options);
  const { series, address, content = 'To be written.' } = options;
  const isNew = !address.includes('#') && !project.workspace.kind(project.absolute(address));
  const located = isNew ? undefined : await draft.subject(address);
  const path = located?.path ?? project.absolute(address);
  confine(project, draft.root, path);
  const { language } = (await project.requireSetUp(path)).settings;
  if (!language.idSpace) throw inexpressible('A MarkSpec entry', language, 'Name a Markdown file');

  const selection = await selectEntries(project, [entryRoot(project.workspace, paths.dirname(path), draft.root)]);
  const { failures } = selection;
  if (failures.length > 0)
    throw new UserError(`The next id is not known while a document cannot be read. ${failures[0]}`);
  const { displayId, type } = nextDisplayId(selection, series, options.scope);
  const source = await titleSource(draft, path, cleanTitle(title));
  const entry = Passage.fresh(
    writeEntry({ displayId, type, id: newUlid(), title: source, body: new Source(content).text }),
  );
  if (located) draft.edit(located, [insertion(located, 'append', entry)]);
  else draft.create(path, entry);
  return { ...(await finish(draft, [path])), displayId };
}
