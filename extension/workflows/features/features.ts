import type { Datum } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { deferWish, noteScopeChange, type Wish, wishes } from '../../formats/specs/mvpSpec';
import { count } from '../../model/lists';
import { slug } from '../../model/planning/ids';
import { showForecast, times } from '../../runs/forecast';
import { mapInParallel } from '../../runs/graph';
import { amend } from '../../runs/records';
import { fileData } from '../shared/briefs/projectSections';
import { type Answer, askOnce, decide, TEXT_FLAG, transcript } from '../shared/interview';
import { refusal } from '../shared/preconditions';
import { ALL_KINDS, type Context, LIST_HOME, workflow } from '../shared/workflow';
import { findSpec, specFiles } from './findSpec';
import { allSpecs, existingLayout, type Layout, storeSpec } from './library';
import { nextSteps } from './nextSteps';
import { draftSpec, type SpecDraft, specText } from './writing';

const MVP = 'planning/MVP_SPEC.md';
const FEW = 5;
const MODES = {
  one: 'One feature at a time',
  correct: 'Draft all, then correct them',
  drill: 'Draft all, then drill into the flagged ones',
};

export const features = workflow({
  name: 'features',
  title: 'Write Feature Specs',
  help: 'Turn feature names into specs that can be built without guessing',
  operands: '',
  flags: TEXT_FLAG,
  kinds: ALL_KINDS,
  home: LIST_HOME,
  reach: 'changes',
  async run(_words, _flags, context) {
    const { store, journal } = context;
    await journal.begin('the feature specs');
    const { all, open } = await journal.step('list', () => agreeOnList(context));
    await showForecast(context, times(open.length, ROLES.specifier));
    const layouts = { single: 'All in planning/FEATURES.md', folder: 'A file each in planning/features/' };
    const layout: Layout =
      existingLayout(store.root) ??
      (await decide(
        context,
        'layout',
        'Where should the specs go?',
        layouts,
        open.length > FEW ? 'folder' : 'single',
      ));
    const mode = await decide(
      context,
      'mode',
      'How do you want to work?',
      MODES,
      open.length > FEW ? 'drill' : 'one',
    );

    const data = [
      { label: 'The feature list', text: all.map(({ name }) => name).join('\n') },
      ...(await fileData(store.root, [MVP])),
    ];
    // What the user has already written of a feature is kept to, whatever its form.
    const files = await specFiles(store.root);
    const dataFor = ({ name }: Wish) => [...data, ...[findSpec(files, name) ?? []].flat()];
    const firstDraft = (wish: Wish) => draftSpec(context, `${slug(wish.name)}/0`, wish, all, dataFor(wish));
    if (mode !== 'one') await mapInParallel(open, 3, firstDraft);

    const order = open.map(({ name }) => name);
    const changes: string[] = [];
    for (const wish of open) {
      const draft = await settle(context, wish, await firstDraft(wish), mode, (key, said) =>
        draftSpec(context, key, wish, all, [...dataFor(wish), ...said]),
      );
      await journal.step(`${slug(wish.name)}/stored`, () =>
        storeSpec(store, layout, wish.name, (level) => specText(wish, draft, level), order),
      );
      journal.lane(wish.name, 'done', draft ? '' : 'deferred');
      const change = draft ? draft.scopeChange : 'deferred';
      const changed = change
        ? await store.edit(
            amend(MVP, (text) =>
              draft ? noteScopeChange(text, wish.name, change) : deferWish(text, wish.name),
            ),
          )
        : [];
      if (changed.length) changes.push(`MVP_SPEC.md was updated. ${wish.name}: ${change}`);
    }
    const specs = await allSpecs(store.root);
    const written = order.flatMap((name) => specs.filter((spec) => slug(spec.name) === slug(name)));
    const items = [
      ...written.map(({ name, status, path, line }) => ({
        text: `${name}: ${status}`,
        place: { path, line },
      })),
      ...changes.map((text) => ({ text })),
    ];
    return {
      status: 'done',
      message: `${count(written.length, 'spec')} written.`,
      details: [{ kind: 'list', items }],
      next: await nextSteps(store, written),
    };
  },
});

/** The list is the MVP's or the user's own. A model has no say in it. */
async function agreeOnList({ store, user }: Context): Promise<{ all: Wish[]; open: Wish[] }> {
  const wished = wishes((await store.text(MVP)) ?? '');
  const specs = await allSpecs(store.root);
  const lacking = wished.filter(
    ({ name }) => !specs.some((spec) => slug(spec.name) === slug(name) && !/^drafting/i.test(spec.status)),
  );
  const choices = lacking.length
    ? [
        {
          value: '',
          label: 'Use this list, in this order',
          detail: lacking.map(({ name }) => name).join(', '),
        },
      ]
    : [];
  const typed = await user.ask({
    text: 'Which features, and in which order?',
    detail: 'Names, with commas between them',
    choices,
    recommended: lacking.length ? '' : null,
  });
  const names = [...new Map(typed.split(/[,;\n]/).map((name) => [slug(name), name.trim()]))].filter(
    ([key]) => key,
  );
  const named = names.map(
    ([key, name]): Wish =>
      wished.find((wish) => slug(wish.name) === key) ?? { name, priority: 'Must', text: name },
  );
  const open = typed ? named : lacking;
  if (open.length === 0) throw refusal('There is no feature to write a spec for.');
  const others = [...wished, ...specs.map(({ name }): Wish => ({ name, priority: 'Must', text: name }))];
  return { open, all: [...open, ...others.filter((other) => !open.some(({ name }) => name === other.name))] };
}

/** Takes a draft through its questions and the user's corrections. Null is a deferral. */
async function settle(
  context: Context,
  wish: Wish,
  first: SpecDraft,
  mode: keyof typeof MODES,
  redraft: (key: string, said: Datum[]) => Promise<SpecDraft>,
): Promise<SpecDraft | null> {
  const { journal, user } = context;
  const key = slug(wish.name);
  // Before the user has said anything, there is no change of scope to speak of.
  let draft = { ...first, scopeChange: '' };
  if (mode === 'drill' && draft.risk !== 'high' && draft.questions.length === 0) return draft;

  const answers: Answer[] = [];
  for (const [index, question] of (mode === 'correct' ? [] : draft.questions).entries()) {
    answers.push(await askOnce(context, `${key}/question/${index}`, question, `${wish.name}: `));
  }
  for (let round = 1; ; round++) {
    if (answers.length)
      draft = await redraft(`${key}/${round}`, [
        { label: 'Your last draft', text: JSON.stringify(draft.spec) },
        transcript(answers),
      ]);
    const verdict = await journal.step(`${key}/${round}/verdict`, () => {
      user.show({ kind: 'code', text: specText(wish, draft, 1) });
      const choices = [
        { value: 'accept', label: 'It is right' },
        { value: 'defer', label: 'Defer this feature' },
      ];
      return user.ask({
        text: `Is the spec of ${wish.name} right?`,
        detail: 'Or say what to correct.',
        choices,
        recommended: 'accept',
      });
    });
    if (verdict === 'accept' || verdict === 'defer') return verdict === 'accept' ? draft : null;
    answers.push({ topic: wish.name, question: 'What should be corrected?', answer: verdict });
  }
}
