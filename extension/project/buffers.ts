/** The editor's unsaved documents, by absolute path. Text has LF line ends. */
export interface Buffers {
  unsaved(path: string): string | undefined;
  /** Changes an unsaved document, and leaves it unsaved. */
  replace(path: string, text: string): Promise<void>;
}
