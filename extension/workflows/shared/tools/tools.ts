import { READING_TOOLS } from './reading';
import type { WorkbenchTool } from './tool';
import { WRITING_TOOLS } from './writing';

/** `npm run manifest` copies these into package.json. */
export const TOOLS: readonly WorkbenchTool[] = [...READING_TOOLS, ...WRITING_TOOLS];
