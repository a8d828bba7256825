import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { deferFeature, noteScopeChange, type MvpFeature, mvpFeatures } from '../../formats/specs/mvpSpec';
import { count } from '../../model/lists';
import { slug } from '../../model/planning/ids';
import type { RunContext } from '../../runs/context';
import { showForecast, times } from '../../runs/forecast';
import { mapInParallel } from '../../runs/graph';
import { amend } from '../../runs/records';
import { fileSections } from '../shared/briefs/projectSections';
import { type Answer, askOnce, askToChoose, TEXT_FLAG, transcript } from '../shared/interview';
import { refusal } from '../shared/preconditions';
import { ALL_KINDS, DEFAULT_TASK_LIST, workflow } from '../shared/workflow';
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
  defaultProject: DEFAULT_TASK_LIST,
  access: 'changes',
  async run(_words, _flags, context) {
    const { store, journal } = context;
    await journal.begin('the feature specs');
    const { all, open } = await journal.step('list', () => agreeOnList(context));
    await showForecast(context, times(open.length, ROLES.specifier));
    const layouts = { single: 'All in planning/FEATURES.md', folder: 'A file each in planning/features/' };
    const layout: Layout =
      existingLayout(store.root) ??
      (await askToChoose(
        context,
        'layout',
        'Where should the specs go?',
        layouts,
        open.length > FEW ? 'folder' : 'single',
      ));
    const mode = await askToChoose(
      context,
      'mode',
      'How do you want to work?',
      MODES,
      open.length > FEW ? 'drill' : 'one',
    );

    const data = [
      { label: 'The feature list', text: all.map(({ name }) => name).join('\n') },
      ...(await fileSections(store.root, [MVP])),
    ];
    // What the user has already written of a feature is kept to, whatever its form.
    const files = await specFiles(store.root);
    const dataFor = ({ name }: MvpFeature) => [...data, ...[findSpec(files, name) ?? []].flat()];
    const firstDraft = (feature: MvpFeature) =>
      draftSpec(context, `${slug(feature.name)}/0`, feature, all, dataFor(feature));
    if (mode !== 'one') await mapInParallel(open, 3, firstDraft);

    const order = open.map(({ name }) => name);
    const changes: string[] = [];
    for (const feature of open) {
      const draft = await settle(context, feature, await firstDraft(feature), mode, (key, said) =>
        draftSpec(context, key, feature, all, [...dataFor(feature), ...said]),
      );
      await journal.step(`${slug(feature.name)}/stored`, () =>
        storeSpec(store, layout, feature.name, (level) => specText(feature, draft, level), order),
      );
      journal.lane(feature.name, 'done', draft ? '' : 'deferred');
      const change = draft ? draft.scopeChange : 'deferred';
      const changed = change
        ? await store.edit(
            amend(MVP, (text) =>
              draft ? noteScopeChange(text, feature.name, change) : deferFeature(text, feature.name),
            ),
          )
        : [];
      if (changed.length) changes.push(`MVP_SPEC.md was updated. ${feature.name}: ${change}`);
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
async function agreeOnList({ store, user }: RunContext): Promise<{ all: MvpFeature[]; open: MvpFeature[] }> {
  const listed = mvpFeatures((await store.text(MVP)) ?? '');
  const specs = await allSpecs(store.root);
  const lacking = listed.filter(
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
    ([key, name]): MvpFeature =>
      listed.find((feature) => slug(feature.name) === key) ?? { name, priority: 'Must', text: name },
  );
  const open = typed ? named : lacking;
  if (open.length === 0) throw refusal('There is no feature to write a spec for.');
  const others = [
    ...listed,
    ...specs.map(({ name }): MvpFeature => ({ name, priority: 'Must', text: name })),
  ];
  return { open, all: [...open, ...others.filter((other) => !open.some(({ name }) => name === other.name))] };
}

/** Takes a draft through its questions and the user's corrections. Null is a deferral. */
async function settle(
  context: RunContext,
  feature: MvpFeature,
  first: SpecDraft,
  mode: keyof typeof MODES,
  redraft: (key: string, said: PromptSection[]) => Promise<SpecDraft>,
): Promise<SpecDraft | null> {
  const { journal, user } = context;
  const key = slug(feature.name);
  // Before the user has said anything, there is no change of scope to speak of.
  let draft = { ...first, scopeChange: '' };
  if (mode === 'drill' && draft.risk !== 'high' && draft.questions.length === 0) return draft;

  const answers: Answer[] = [];
  for (const [index, question] of (mode === 'correct' ? [] : draft.questions).entries()) {
    answers.push(await askOnce(context, `${key}/question/${index}`, question, `${feature.name}: `));
  }
  for (let round = 1; ; round++) {
    if (answers.length)
      draft = await redraft(`${key}/${round}`, [
        { label: 'Your last draft', text: JSON.stringify(draft.spec) },
        transcript(answers),
      ]);
    const verdict = await journal.step(`${key}/${round}/verdict`, () => {
      user.show({ kind: 'code', text: specText(feature, draft, 1) });
      const choices = [
        { value: 'accept', label: 'It is right' },
        { value: 'defer', label: 'Defer this feature' },
      ];
      return user.ask({
        text: `Is the spec of ${feature.name} right?`,
        detail: 'Or say what to correct.',
        choices,
        recommended: 'accept',
      });
    });
    if (verdict === 'accept' || verdict === 'defer') return verdict === 'accept' ? draft : null;
    answers.push({ topic: feature.name, question: 'What should be corrected?', answer: verdict });
  }
}
