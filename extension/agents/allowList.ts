/** Whatever could make one command into two, redirect it, or expand inside it, in sh or cmd.exe. */
const SHELL_SYNTAX = /[;&|`$()<>%^!\n\r{}]/;

/** An entry allows exactly itself, and itself followed by plain arguments. */
export function isAllowed(command: string, allowList: readonly string[]): boolean {
  return allowList
    .map((entry) => entry.trim())
    .some(
      (entry) =>
        entry !== '' &&
        (command === entry ||
          (command.startsWith(`${entry} `) && !SHELL_SYNTAX.test(command.slice(entry.length)))),
    );
}
