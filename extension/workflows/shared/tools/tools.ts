import { READING_TOOLS } from './reading';
import type { Tool } from './tool';
import { WRITING_TOOLS } from './writing';

/** A test holds package.json to this list. */
export const TOOLS: readonly Tool[] = [...READING_TOOLS, ...WRITING_TOOLS];
