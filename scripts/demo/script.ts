/** Decides each reply of the demo's model. It keeps no state, so runs can overlap and be resumed. */
import { relative } from 'node:path';
import { dataIn, type Reply, type Request, submit, SUBMIT } from './conversation';
import { findJob } from './jobs';
import { verifyPhase3 } from './verdicts';
import { work } from './work';

export const INTRODUCTION =
  'I am a script, not a language model. On this copy of the example I can execute and verify phase 3, ' +
  'run task T4 of TASKS.md, and fix the open findings of phase 2. For anything else, please choose a real model.';

const OTHER_PROJECT =
  'I am a script that knows only the copy of the example that "npm start" opened, so I leave this project alone.';

/** The script for one copy of the example. What it will not do, it throws as an error. */
export function demoScript(exampleCopy: string): (request: Request) => Reply {
  const isTheCopy = (folder: string) => relative(exampleCopy, folder) === '';
  return (request) => {
    const { folders, prompt, tools } = request;
    if (folders.length === 0 || !folders.every(isTheCopy)) throw new Error(OTHER_PROJECT);
    if (!tools.includes(SUBMIT)) return { text: INTRODUCTION, calls: [] };
    if (dataIn(prompt, 'question') !== undefined) return submit({ answer: INTRODUCTION });
    if (isVerifyingPhase3(prompt)) return verifyPhase3(request);

    const job = tools.includes('write_file') ? findJob(prompt) : undefined;
    if (!job) throw new Error(INTRODUCTION);
    return work(job, request);
  };
}

function isVerifyingPhase3(prompt: string): boolean {
  const goal = dataIn(prompt, 'Goal') ?? '';
  return dataIn(prompt, 'Truths') !== undefined && goal.includes('Shopping list');
}
