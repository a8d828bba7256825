import type { Step } from '../../model/progress/next';
import type { Suggestion } from './workflow';

export function suggestionsFor({ workflow, args, verb, following }: Step): Suggestion[] {
  return [
    ...(workflow ? [{ label: verb, workflow, args }] : []),
    ...(following ? suggestionsFor(following) : []),
  ];
}
