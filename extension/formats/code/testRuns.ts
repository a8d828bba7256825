/** Whether a test really tested something. */

const COUNTS =
  /(\d+) (?:tests? )?pass(?:ed|ing)\b|^[#ℹ] pass (\d+)|^Ran (\d+) tests?|^OK \((\d+) tests?|Passed: +(\d+)|^(\d+) examples?, 0 failures/gm;
const ASSERTION =
  /\b(?:assert\w*|expect|XCTAssert\w*)\b\s?[.(!\w]|\.should\b|\bt\.(?:Error|Fatal|Fail)|\brequire\.\w+\(t\b|pytest\.raises/;
const TRIVIAL =
  /\b(?:assert(?:\.ok|True)?\s?\(?\s?(?:true|True|1)\s?\)?;?$|expect\((true|1)\)\.to\w+\(\1?\))/;

/** Reads a runner's output. One that we cannot read has not shown that it ran a test. */
export function ranTests(output: string): boolean {
  const counted = [...output.matchAll(COUNTS)].some((match) =>
    match.slice(1).some((number) => Number(number) > 0),
  );
  return counted || /^--- PASS|^ok\s+\S+\s+(?:[\d.]+s|\(cached\))$/m.test(output);
}

export function asserts(source: string): boolean {
  const lines = source
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => !/^(\/\/|#|\*|\/\*|import |from )/.test(line));
  return lines
    .map((line) => line.replace(/require\([^)]*\)|\b(?:const|let|var) [^=]*=/g, ''))
    .some((line) => ASSERTION.test(line) && !TRIVIAL.test(line));
}
