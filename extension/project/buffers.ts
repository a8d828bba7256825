/** The editor's unsaved documents, by absolute path. Text has LF line ends. */
export interface Buffers {
  unsaved(path: string): string | undefined;
  /** When the user last saved it in the editor, in milliseconds. */
  savedAt?(path: string): number | undefined;
  /** What `files.encoding` says for it. */
  encoding?(path: string): string | undefined;
  /** Changes an unsaved document, and leaves it unsaved. */
  replace(path: string, text: string): Promise<void>;
}
