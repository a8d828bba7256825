const LINES = 6;

/** The end of what a command printed, which is where its verdict is. */
export function LastLines({ text }: { text: string }) {
  const lines = text.split('\n').filter((line) => line.trim());
  return (
    <pre className="output mono" tabIndex={0}>
      {lines.slice(-LINES).join('\n')}
    </pre>
  );
}
