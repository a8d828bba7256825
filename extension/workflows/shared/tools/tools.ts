import { READING_TOOLS } from './reading';
import type { WorkbenchTool } from './tool';
import { WRITING_TOOLS } from './writing';

/** A test holds package.json to this list. */
export const TOOLS: readonly WorkbenchTool[] = [...READING_TOOLS, ...WRITING_TOOLS];
