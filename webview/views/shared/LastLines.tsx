const LINES = 6;
//     at Module.load (node:internal/modules/cjs/loader:1266:32)
const STACK_FRAME = /^\s+at .*(:\d+\)?|<anonymous>\))( \{)?$/;

/** The end of what a command printed, which is where its verdict is. A stack would push that out of sight. */
export function LastLines({ text }: { text: string }) {
  const lines = text.split('\n').filter((line) => line.trim() && !STACK_FRAME.test(line));
  return (
    <pre className="output mono" tabIndex={0}>
      {lines.slice(-LINES).join('\n')}
    </pre>
  );
}
