/** The text of a jar label. See planning/features/labels.md. */
export function label(item) {
  const lines = [item.name.toUpperCase()];
  return lines.join('\n');
}
